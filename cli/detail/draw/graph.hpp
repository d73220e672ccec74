#pragma once

#include <string>
#include <vector>

// Graphviz's DOT language, in the look of the pages.
namespace exadevs::detail::draw {

using Lines = std::vector<std::string>;

/// One of the style sheet's light colours, such as "ink" or "c0", as #rrggbb.
std::string colour(const std::string& name);
/// The dark one.
std::string dark_colour(const std::string& name);
/// A colour made faint enough to write on.
std::string tint(const std::string& colour);

/// Any bytes as text in a label, on one line, and cut short if they are many.
std::string plain(const std::string& text);

// These take and give the markup of labels.
std::string bold(const std::string& markup);
std::string small(const std::string& markup, const std::string& colour_name = "muted");
/// Flush left. All but the first few are only counted.
std::string stacked(const Lines& lines);
std::string cell(const std::string& markup, const std::string& attributes = "");
std::string row(const std::string& cells);
std::string table(const std::string& rows, const std::string& attributes = "");
/// A table with a round border, on paper.
std::string card(const std::string& rows, const std::string& attributes = "");

/// A kind of arrow, which the legend explains.
struct Stroke {
  /// Its class in SVG.
  const char* name;
  const char* style;
  const char* colour;
  const char* sample;
  const char* meaning;
};

class Graph {
 public:
  /// Begins a diagram, which is a frame with a layout of its own. `layout` is for Graphviz.
  void open_diagram(const std::string& label, const std::string& attributes,
                    const std::string& layout);
  /// Returns the new node's name.
  std::string node(const std::string& label, const std::string& attributes = "");
  /// The ends are nodes, perhaps with a port and a compass point.
  void edge(const std::string& from, const std::string& to, const Stroke& stroke,
            const Lines& label = {}, const std::string& attributes = "");
  /// What is added until the matching `close` lies in a frame.
  void open_frame(const std::string& label, const std::string& attributes = "");
  /// The same for nodes that all lie at one end: "source" or "sink".
  void open_rank(const std::string& end);
  void close() { diagrams_.back().body += "}\n"; }

  /// Lists an arrow in the legend, once.
  void explain(const Stroke& stroke);
  /// Adds a line of markup below the picture, once.
  void note(const std::string& markup);

  /// All diagrams as one graph.
  std::string dot() const;
  /// Lays each diagram out with Graphviz. Throws InputError if that is not installed.
  std::string svg() const;

 private:
  struct Diagram {
    std::string layout;
    std::string body;
  };

  std::string legend() const;

  std::vector<Diagram> diagrams_;
  std::size_t names_ = 0;
  std::vector<const Stroke*> strokes_;
  Lines notes_;
};

}  // namespace exadevs::detail::draw
