#include <exadevs/ddml/detail/document.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/value.hpp>
#include <exadevs/ddml/detail/xml.hpp>

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/node/node.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <sstream>

namespace exadevs::ddml {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// JSON writes a character beyond U+FFFF as two escapes, which YAML does not allow. One escape
/// takes their place, and spaces after the string keep everything else in its column.
void join_surrogates(std::string& text) {
  const std::size_t start = text.find_first_not_of(" \t\n");
  if (start == npos || text[start] != '{') return;
  const auto unit = [&text](std::size_t at) {
    unsigned code = 0;
    if (at + 6 <= text.size() && text.compare(at, 2, "\\u") == 0)
      std::from_chars(&text[at + 2], &text[at + 6], code, 16);
    return code;
  };
  std::string joined;
  std::size_t owed = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\') {
      joined += text[at];
      if (text[at] == '"') joined.append(std::exchange(owed, 0), ' ');
    } else if (unit(at) >> 10 == 0xD800 >> 10 && unit(at + 6) >> 10 == 0xDC00 >> 10) {
      joined +=
          fmt::format("\\U{:08X}", 0x10000 + ((unit(at) & 0x3FF) << 10) + (unit(at + 6) & 0x3FF));
      at += 11;
      owed += 2;
    } else {
      joined.append(text, at++, 2);
    }
  }
  text = std::move(joined);
}

/// The parser holds all tokens inside a bracket before it gives the first event, so their number
/// has to be bounded beforehand.
void check_punctuation(const Source& source) {
  std::size_t at = 0;
  for (std::size_t count = 0; (at = source.text.find_first_of("[]{},:?&*!#'\"", at)) != npos;
       ++at) {
    if (++count <= limits::punctuation) continue;
    throw Fault(Position{&source, at},
                fmt::format("a file may have at most {} brackets, commas, colons and quotes. "
                            "Use arrays for what repeats, or split it with 'include'.",
                            limits::punctuation));
  }
}

/// Where each byte of a scalar's value comes from in the source, behind its `opener`.
std::vector<std::uint32_t> trace(std::string_view value, std::string_view source, std::size_t at,
                                 char opener) {
  std::vector<std::uint32_t> offsets;
  const auto sees = [&](std::string_view text) { return source.substr(at).starts_with(text); };
  const auto move_to = [&](std::size_t offset) { at = std::min(offset, source.size()); };
  bool in_escape = false;
  for (const char c : value) {
    if (in_escape && (c & 0xC0) == 0x80) {
      offsets.push_back(offsets.back());
      continue;
    }
    // Folding drops line ends and indentation, and may put a space in their place.
    const bool is_blank = c == ' ' || c == '\t' || c == '\n';
    if (opener == '"' && sees("\\\n")) move_to(source.find_first_not_of(" \t", at + 2));
    if (!is_blank) move_to(source.find_first_not_of(" \t\n", at));
    offsets.push_back(static_cast<std::uint32_t>(at));
    in_escape = opener == '"' && sees("\\");
    if (in_escape) {
      move_to(at + (sees("\\U") ? 10 : sees("\\u") ? 6 : sees("\\x") ? 4 : 2));
    } else if (!is_blank || sees(" ") || sees("\t") || sees("\n")) {
      move_to(at + (opener == '\'' && c == '\'' ? 2 : 1));
    }
  }
  return offsets;
}

/// Builds the tree from the parser's events, which, unlike its own tree, show duplicate keys and
/// let the limits apply before any work is done.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const Source& source, std::deque<Node>& nodes) : source_(source), nodes_(nodes) {}

  const Node* root() const { return root_; }

  Position position(const YAML::Mark& mark) const {
    return {&source_, std::min<std::size_t>(std::max(mark.pos, 0), source_.text.size())};
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The parser's mark for a missing value is that of whatever follows it.
    const bool is_value = !open_.empty() && open_.back().key != nullptr;
    nodes_.push_back({Node::Kind::null, is_value ? open_.back().key->where : position(mark)});
    attach({&nodes_.back()}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Node& node = make(Node::Kind::scalar, mark, tag);
    node.text = value;
    node.is_quoted = tag == "!" || tag == "tag:yaml.org,2002:str";
    align(node);
    attach({&node, 1 + value.size()}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      throw Fault(position(mark), "this alias is inside the node that it names. Write it out.");
    aliased_ += found->second.weight;
    if (aliased_ > limits::alias_weight) {
      throw Fault(
          position(mark),
          fmt::format("the aliases of a file may stand for at most {} nodes and characters. "
                      "Use types, functions and arrays for what repeats.",
                      limits::alias_weight));
    }
    check_depth(mark, found->second.height);
    attach(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::sequence, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::mapping, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A node, and its size and height with all aliases written out.
  struct Tree {
    Node* node;
    std::size_t weight = 1;
    std::size_t height = 0;
  };
  struct Open {
    Tree tree;
    YAML::anchor_t anchor;
    const Node* key = nullptr;
    std::map<std::string_view, const Node*> keys = {};
    std::vector<const Node*> merged = {};
  };

  Node& make(Node::Kind kind, const YAML::Mark& mark, const std::string& tag) {
    if (tag != "?" && tag != "!" && !tag.starts_with("tag:yaml.org,2002:")) {
      throw Fault(position(mark), fmt::format("YAML reads {} as a tag, and model files have none. "
                                              "Negation is written 'not'.",
                                              quote(tag)));
    }
    nodes_.push_back({kind, position(mark)});
    return nodes_.back();
  }

  /// Finds the scalar's text in the source, behind its anchor, tag, quotes and folded lines.
  void align(Node& node) const {
    const std::string_view source = source_.text;
    std::size_t at = node.where.offset;
    const auto is_one_of = [&](std::string_view set) {
      return at < source.size() && set.find(source[at]) != npos;
    };
    while (is_one_of("&!"))
      at = source.find_first_not_of(" \t\n", source.find_first_of(" \t\n", at));
    const char opener = is_one_of("'\"|>") ? source[at++] : ' ';
    if (opener == '|' || opener == '>') at = source.find('\n', at);
    at = std::min(at, source.size());

    const std::size_t start = at;
    const bool is_verbatim = source.substr(at).starts_with(node.text);
    if (!is_verbatim) node.offsets = trace(node.text, source, start, opener);
    // The parser lets the end of the file close a quote.
    if ((opener == '"' || opener == '\'') && source.find(opener, start) == npos)
      throw Fault(node.where, "this quote is never closed. Add the closing one.");
    node.where.offset = is_verbatim ? start : node.offsets.front();
  }

  void check_depth(const YAML::Mark& mark, std::size_t height) const {
    if (open_.size() + height <= limits::yaml_depth) return;
    throw Fault(position(mark),
                fmt::format("lists and mappings may be nested at most {} deep. Look "
                            "for a bracket that is not closed.",
                            limits::yaml_depth));
  }

  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag,
            YAML::anchor_t anchor) {
    check_depth(mark, 1);
    open_.push_back({{&make(kind, mark, tag), 1, 1}, anchor});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    for (const Node* other : done.merged) {
      if (other->kind != Node::Kind::mapping)
        throw Fault(other->where, "'<<' merges mappings only. Give it an alias of a mapping.");
      for (const Node::Entry& entry : other->entries) {
        if (done.keys.emplace(entry.key->text, entry.key).second)
          done.tree.node->entries.push_back(entry);
      }
    }
    attach(done.tree, done.anchor);
  }

  void attach(const Tree& tree, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_.insert_or_assign(anchor, tree);
    if (open_.empty()) return set_root(*tree.node);
    Open& parent = open_.back();
    parent.tree.weight += tree.weight;
    parent.tree.height = std::max(parent.tree.height, tree.height + 1);
    if (parent.tree.node->kind == Node::Kind::sequence) {
      parent.tree.node->items.push_back(tree.node);
    } else if (parent.key == nullptr) {
      set_key(parent, *tree.node);
    } else if (const Node* key = std::exchange(parent.key, nullptr); key->text != "<<") {
      parent.tree.node->entries.push_back({key, tree.node});
    } else {
      parent.merged = tree.node->kind == Node::Kind::sequence ? tree.node->items
                                                              : std::vector<const Node*>{tree.node};
    }
  }

  void set_root(const Node& node) {
    if (root_ == nullptr) {
      root_ = &node;
    } else if (node.kind != Node::Kind::null) {
      throw Fault(node.where,
                  "a second document begins here, and a model file has one. Check the indentation, "
                  "or move it to a file for 'include'.");
    }
  }

  static void set_key(Open& mapping, const Node& key) {
    if (key.kind != Node::Kind::scalar)
      throw Fault(key.where, "expected a name as the key. Put quotes around it if it is one.");
    const auto [first, is_new] = mapping.keys.emplace(key.text, &key);
    if (!is_new && key.text.ends_with(')') && key.text.find('(') == npos) {
      throw Fault(key.where,
                  "inside {...}, YAML ends an expression at a comma. Put double quotes around it.");
    }
    if (!is_new) {
      throw Fault(key.where,
                  fmt::format("duplicate key {}; the first is on line {}. Remove or rename "
                              "one, or use a list.",
                              quote(key.text), first->second->where.place().line));
    }
    mapping.key = &key;
  }

  const Source& source_;
  std::deque<Node>& nodes_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Tree> anchors_;
  std::size_t aliased_ = 0;
  const Node* root_ = nullptr;
};

std::string advice_on_syntax(const Position& where) {
  const std::string_view text = where.source->text;
  const std::size_t start = text.substr(0, where.offset).rfind('\n') + 1;
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  if (line.starts_with("```")) return "Remove the Markdown code fence.";
  const std::string_view so_far = text.substr(0, start + line.size());
  if (so_far.starts_with("//") || so_far.find("\n//") != npos || so_far.find("  //") != npos)
    return "A comment begins with '#', not '//'.";
  if (const std::size_t space = so_far.rfind(":\u00a0"); space != npos) {
    return fmt::format("Line {} has a no-break space after a colon. Type a plain one.",
                       Position{where.source, space}.place().line);
  }
  if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != npos)
    return "Indent with spaces, not tabs.";
  // YAML takes `key:value` for a text, and objects only to the key on the next line.
  const std::size_t before = start < 2 ? start : text.rfind('\n', start - 2) + 1;
  const std::size_t key = text.find_first_not_of(' ', before);
  const std::size_t colon = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", key);
  if (colon > key && colon < start && text[colon] == ':' && text[colon + 1] > ' ') {
    return fmt::format("Line {} needs a space after its colon.",
                       Position{where.source, colon}.place().line);
  }
  return "Check the indentation and the brackets, and put double quotes around an expression that "
         "begins with a quote or a bracket, or has a comma or a bracket and is inside {...}.";
}

}  // namespace

Position Node::at(std::size_t offset) const {
  if (offsets.empty()) return {where.source, where.offset + offset};
  return {where.source, offset < offsets.size() ? offsets[offset] : offsets.back() + 1};
}

const Node* Node::find(std::string_view key) const {
  for (const Entry& entry : entries) {
    if (entry.key->text == key) return entry.value;
  }
  return nullptr;
}

Document::Document(Source source) : source_(std::move(source)) {
  if (detail::is_xml(source_)) {
    root_ = &detail::read_xml(source_, nodes_);
    return;
  }
  check_punctuation(source_);
  join_surrogates(source_.text);
  TreeBuilder builder(source_, nodes_);
  std::istringstream stream(source_.text);
  try {
    YAML::Parser parser(stream);
    // A stray comma gives empty documents without end, so this asks for no more than two.
    if (parser.HandleNextDocument(builder) && parser.HandleNextDocument(builder) && parser)
      throw Fault(nodes_.back().where, "unexpected text after the end of the model. Remove it.");
  } catch (const YAML::Exception& error) {
    const Position where = builder.position(error.mark);
    throw Fault(where, fmt::format("bad YAML or JSON: {}. {}", error.msg, advice_on_syntax(where)));
  }
  root_ = builder.root();
  if (root_ == nullptr) root_ = &nodes_.emplace_back(Node{Node::Kind::null, {&source_, 0}});
}

}  // namespace exadevs::ddml
