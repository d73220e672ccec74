#include <exadevs/cli/detail/draw/graph.hpp>
#include <exadevs/cli/detail/draw/render.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace exadevs::detail::draw {
namespace {

/// What DOT cannot say: dark colours, and DDML's line of dashes and double dots.
std::string svg_style() {
  std::string dark;
  for (const char* name :
       {"paper", "panel", "ink", "muted", "rule", "bad", "c0", "c1", "c2", "c3", "c4", "c5"}) {
    dark += fmt::format("[fill=\"{0}\"]{{fill:{1}}}[stroke=\"{0}\"]{{stroke:{1}}}\n", colour(name),
                        dark_colour(name));
  }
  return "<style>\ntext{letter-spacing:-.2px}\n.eic path{stroke-dasharray:9 3 1.5 3 1.5 3}\n"
         ".confluent path{stroke-dasharray:1.5 3}\n@media (prefers-color-scheme:dark){\n" +
         dark + "}\n</style>\n";
}

class ScratchFolder {
 public:
  ScratchFolder() : path_((std::filesystem::temp_directory_path() / "exadevs-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), path_ + ": cannot create the folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string file(const char* name) const { return path_ + '/' + name; }

 private:
  std::string path_;
};

struct Panel {
  int width;
  int height;
  std::string elements = {};
};

/// Graphviz writes a document for each graph. Its comments go, and so do its tooltips and ids,
/// which are the nodes' meaningless names.
std::vector<Panel> panels_in(const std::string& documents) {
  std::vector<Panel> panels;
  bool is_inside = false;
  for (std::string line : sweep::split(documents, '\n')) {
    if (line.starts_with("<svg ")) {
      const auto size = [&](const std::string& name) {
        return std::stoi(line.substr(line.find(name) + name.size()));
      };
      panels.push_back({size("width=\""), size("height=\"")});
    }
    is_inside = line.starts_with("<g ") || (is_inside && line != "</svg>");
    if (!is_inside || line.starts_with("<!--") || line.starts_with("<title>")) continue;
    if (line.starts_with("<g id=\"")) line.erase(2, line.find('"', 7) - 1);
    panels.back().elements += line + '\n';
  }
  return panels;
}

std::vector<Panel> lay_out(const std::vector<std::string>& graphs) {
  constexpr double patience_seconds = 120;
  if (!sweep::is_installed("dot")) {
    throw InputError(
        "SVG needs Graphviz, whose program 'dot' is not on the PATH. Install it (apt-get install "
        "graphviz), or write --output NAME.dot and run 'dot -Tsvg' on that elsewhere.");
  }
  const ScratchFolder folder;
  text::OutputFile source(folder.file("model.dot"));
  for (const std::string& graph : graphs) source.write(graph);
  source.close();
  const sweep::Ending ending =
      sweep::execute({"dot", "-Tsvg", folder.file("model.dot")}, folder.file("model.svg"),
                     folder.file("errors"), patience_seconds);
  std::vector<Panel> panels = panels_in(sweep::read_file(folder.file("model.svg")).value_or(""));
  if (ending.status == 0 && panels.size() == graphs.size()) return panels;
  throw std::runtime_error(fmt::format(
      "Graphviz could not lay the picture out ({}). Draw less of it, with --depth, --limit, "
      "--component or --type.",
      ending.timed_out
          ? "it took two minutes"
          : fmt::format("status {}: {}", ending.status, sweep::read_line(folder.file("errors")))));
}

}  // namespace

std::string render(const std::vector<std::string>& graphs, const std::string& legend) {
  constexpr int margin = 4;
  std::vector<std::string> all = graphs;
  all.push_back(legend);
  const std::vector<Panel> panels = lay_out(all);
  const int room = std::max(900, std::ranges::max(panels, {}, &Panel::width).width);
  std::string body;
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  for (const Panel& panel : panels) {
    if (x + panel.width > room || &panel == &panels.back()) std::tie(x, y) = std::pair(0, height);
    body += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", x + margin, y + margin,
                        panel.elements);
    x += panel.width;
    width = std::max(width, x);
    height = std::max(height, y + panel.height);
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}pt\" height=\"{1}pt\" viewBox=\"0 0 "
      "{0} {1}\">\n"
      "{2}<rect width=\"{0}\" height=\"{1}\" fill=\"{3}\"/>\n{4}</svg>\n",
      width + 2 * margin, height + 2 * margin, svg_style(), colour("paper"), body);
}

}  // namespace exadevs::detail::draw
