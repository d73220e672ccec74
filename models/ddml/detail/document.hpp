#pragma once

#include <exadevs/ddml/detail/source.hpp>

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::ddml {

/// A node of a YAML, JSON or XML document. An alias is the node that it names.
struct Node {
  enum class Kind { null, scalar, sequence, mapping };
  struct Entry {
    const Node* key;
    const Node* value;
  };

  Kind kind = Kind::null;
  Position where;
  std::string text = {};
  bool is_quoted = false;
  std::vector<const Node*> items = {};
  /// In the file's order. Keys are scalars, and all different.
  std::vector<Entry> entries = {};
  /// Where in the source each byte of `text` is; empty if the text stands verbatim at `where`.
  std::vector<std::uint32_t> offsets = {};

  /// The position of a byte of `text`, or of its end.
  Position at(std::size_t offset) const;
  /// The value of a mapping's key, or null.
  const Node* find(std::string_view key) const;
};

/// A file's tree of nodes, which point into it.
class Document {
 public:
  /// Throws Fault for bad syntax, a duplicate key, or a file beyond the limits.
  explicit Document(Source source);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document() = default;

  const Source& source() const { return source_; }
  const Node& root() const { return *root_; }

 private:
  Source source_;
  std::deque<Node> nodes_;
  const Node* root_ = nullptr;
};

}  // namespace exadevs::ddml
