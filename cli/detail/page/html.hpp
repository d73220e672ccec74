#pragma once

#include <initializer_list>
#include <string>
#include <vector>

// Parts of self-contained pages that share one look.
namespace exadevs::detail::page {

/// Any bytes as the text of an element or of a quoted attribute, in HTML or SVG.
std::string escape(const std::string& text);

/// `html` goes in as it is.
std::string element(const std::string& tag, const std::string& html,
                    const std::string& classes = "");

/// Three significant digits, with k, M, G or T from 10,000 on.
std::string number(double value);

/// Cuts a text of more than `limit` bytes between two characters, and marks the cut.
std::string shortened(std::string text, std::size_t limit);

/// Names a run as its command line does, without the model's folder.
std::string title_of(const std::string& model, const std::vector<std::string>& assignments);

/// The style sheet's light value of a colour such as "ink", for files that stand alone.
std::string colour(const std::string& name);

/// A whole page with the style sheet in it. `title` is text.
std::string document(const std::string& title, const std::string& body,
                     const std::string& own_style = "");

class Table {
 public:
  struct Column {
    std::string heading;
    bool is_numeric = false;
  };

  Table(std::initializer_list<Column> columns) : columns_(columns) {}

  /// The cells are text.
  void add(const std::vector<std::string>& cells);
  bool is_empty() const { return rows_.empty(); }
  std::string html() const;

 private:
  std::vector<Column> columns_;
  std::string rows_;
};

}  // namespace exadevs::detail::page
