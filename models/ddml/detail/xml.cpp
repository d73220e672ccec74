#include <exadevs/ddml/detail/lexer.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/value.hpp>
#include <exadevs/ddml/detail/xml.hpp>
#include <exadevs/ddml/detail/xml_elements.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace exadevs::ddml::detail {
namespace {

using Tags = std::vector<std::string>;

/// What an element is in the tree.
struct XmlForm {
  /// The parent's key for the list of such elements.
  std::string list;
  /// The first `required` must be there.
  Tags attributes;
  std::size_t required = 0;
  /// The first attribute is a key, and the rest of the element its value.
  bool is_named = false;
  /// If the element has nothing but this attribute and its name, it stands for that value.
  std::string sole = {};
  Tags children = {};
};

const XmlForm& form_of(const XmlElement& element) {
  // clang-format off
  static const std::map<std::string, XmlForm> forms{
    {"model", {"", {"version", "main", "until", "resolution"}, 1, false, "",
               {"include", "constant", "function", "atomic", "coupled", "layout"}}},
    {"include", {"include", {"file"}, 1, false, "file"}},
    {"constant", {"constants", {"name", "value"}, 2, true, "value"}},
    {"function", {"functions", {"name", "value"}, 2, true, "value"}},
    {"parameter", {"parameters", {"name", "default", "domain", "help"}, 2, true, "default"}},
    {"input", {"inputs", {"name", "domain"}, 1, true, "domain"}},
    {"output", {"outputs", {"name", "domain"}, 1, true, "domain"}},

    {"atomic", {"types", {"name", "help", "initial", "invariant", "resolution"}, 1, true, "",
                {"parameter", "input", "output", "variable", "function", "state", "external", "report"}}},
    {"variable", {"variables", {"name", "initial", "domain", "help"}, 2, true, "initial"}},
    {"state", {"states", {"name", "lasts", "invariant", "initial", "help"}, 1, true, "",
               {"entry", "internal", "external", "confluent", "state"}}},
    {"entry", {"entry", {"variable", "value"}, 2, true, "value"}},
    {"internal", {"internal", {"if", "to", "halt"}, 0, false, "", {"send", "do"}}},
    {"external", {"external", {"port", "if", "to"}, 0, false, "", {"do"}}},
    {"confluent", {"confluent", {"port", "if", "to"}, 0, false, "", {"do"}}},
    {"send", {"send", {"port", "value", "each", "element"}, 1, true, "value"}},
    {"do", {"do", {"variable", "value"}, 2, true, "value"}},
    {"report", {"report", {"name", "value", "sum", "min", "max"}, 1, true, "value"}},

    {"coupled", {"types", {"name", "help"}, 1, true, "",
                 {"parameter", "input", "output", "function", "component", "coupling", "select", "flag"}}},
    {"component", {"components", {"name", "type", "size"}, 2, true, "", {"argument"}}},
    {"argument", {"", {"name", "value"}, 2, true, "value"}},
    {"coupling", {"couplings", {"from", "to", "after", "if"}, 2}},
    {"select", {"select", {"component"}, 1, false, "component"}},
    {"flag", {"select", {"among", "choose"}, 2}},

    {"layout", {"layout", {"type"}, 1, true, "", {"node"}}},
    {"node", {"", {"name", "at"}, 2, true, "at"}}};
  // clang-format on
  return forms.at(element.name);
}

bool is_among(const Tags& tags, const std::string& name) {
  return std::ranges::count(tags, name) != 0;
}

/// Those that point an editor to the schema.
bool is_schema_hint(const std::string& name) {
  return name.starts_with("xmlns") || name.starts_with("xsi:");
}

void check_form(const XmlElement& element, const XmlForm& form) {
  for (const auto& [key, value] : element.attributes) {
    if (is_among(form.attributes, key.text) || is_schema_hint(key.text)) continue;
    throw Fault(key.where, fmt::format("unknown attribute {} of <{}>.{}", quote(key.text),
                                       element.name, text::suggestion(key.text, form.attributes)));
  }
  for (std::size_t i = 0; i < form.required; ++i) {
    if (element.find(form.attributes[i]) != nullptr) continue;
    throw Fault(element.where, fmt::format("<{0}> has no attribute '{1}'. Add {1}=\"...\".",
                                           element.name, form.attributes[i]));
  }
  for (const XmlElement& child : element.children) {
    if (is_among(form.children, child.name)) continue;
    throw Fault(child.where,
                fmt::format("unknown element {} in <{}>.{}", quote(child.name), element.name,
                            form.children.empty() ? " It takes attributes only."
                                                  : text::suggestion(child.name, form.children)));
  }
}

/// Without blanks at either end.
Node part_of(const Node& whole, std::size_t first, std::size_t end) {
  while (first < end && whole.text[first] == ' ') ++first;
  while (first < end && whole.text[end - 1] == ' ') --end;
  Node part{Node::Kind::scalar, whole.at(first), whole.text.substr(first, end - first)};
  for (std::size_t at = first; at < end; ++at) part.offsets.push_back(whole.offsets[at]);
  return part;
}

/// The opening bracket, commas and closing bracket of "[a, b]"; nothing if the text is no list.
std::vector<std::size_t> list_marks(std::string_view text) {
  if (!text.starts_with('[') || !text.ends_with(']')) return {};
  std::vector<std::size_t> marks{0};
  int depth = 1;
  bool in_quotes = false;
  for (std::size_t at = 1; at < text.size(); ++at) {
    const char c = text[at];
    if (depth == 0) return {};
    if (c == '\'' && (in_quotes || !is_word_part(text[at - 1]))) in_quotes = !in_quotes;
    if (in_quotes) continue;
    depth += c == '[' || c == '(' ? 1 : c == ']' || c == ')' ? -1 : 0;
    if (depth == 0 || (depth == 1 && c == ',')) marks.push_back(at);
  }
  return depth == 0 ? marks : std::vector<std::size_t>();
}

class XmlReader {
 public:
  explicit XmlReader(std::deque<Node>& nodes) : nodes_(nodes) {}

  /// What the element stands for, without its name.
  const Node& value(const XmlElement& element) {
    const XmlForm& form = form_of(element);
    check_form(element, form);
    if (element.name == "coupling") return coupling(element);
    Node& mapping = keep({Node::Kind::mapping, element.where});
    add_attributes(mapping, element, form);
    if (element.name == "report" && mapping.entries.empty()) return keep(*element.find("name"));
    if (!form.sole.empty() && mapping.entries.empty())
      return keep({Node::Kind::null, element.where});
    if (mapping.entries.size() == 1 && mapping.entries[0].key->text == form.sole)
      return *mapping.entries[0].value;
    add_children(mapping, element);
    return mapping;
  }

 private:
  Node& keep(Node node) {
    if (nodes_.size() < 4 * limits::xml_parts) return nodes_.emplace_back(std::move(node));
    throw Fault(node.where, "the lists in this file have too many items. Compute some.");
  }
  Node& word(std::string text, const Position& where) {
    return keep({Node::Kind::scalar, where, std::move(text)});
  }

  void add_attributes(Node& mapping, const XmlElement& element, const XmlForm& form) {
    static const Tags plain{"help", "file"};
    for (const auto& [key, given] : element.attributes) {
      const bool is_in_name =
          (form.is_named && key.text == form.attributes[0]) || key.text == "size";
      if (is_in_name || is_schema_hint(key.text)) continue;
      mapping.entries.push_back({&word(key.text == "version" ? "exadevs" : key.text, key.where),
                                 is_among(plain, key.text) ? &keep(given) : &listed(given, 0)});
    }
  }

  void add_children(Node& mapping, const XmlElement& element) {
    std::map<std::string, Node*> lists;
    const auto list = [&](const std::string& key, const Position& where) -> Node& {
      Node*& found = lists[key];
      if (found == nullptr) {
        found = &keep({Node::Kind::sequence, where});
        mapping.entries.push_back({&word(key, where), found});
      }
      return *found;
    };
    // Their keys are what tells the two kinds of type apart.
    if (element.name == "atomic") list("states", element.where);
    if (element.name == "coupled") list("components", element.where);

    std::map<std::string_view, const Node*> keys;
    for (const Node::Entry& entry : mapping.entries) keys.emplace(entry.key->text, entry.key);
    for (const XmlElement& child : element.children) {
      const XmlForm& form = form_of(child);
      const Node* item = &value(child);
      if (form.is_named) {
        const Node::Entry entry{&name_of(child, form), item};
        if (form.list.empty()) {
          if (!keys.emplace(entry.key->text, entry.key).second)
            throw Fault(entry.key->where, quote(entry.key->text) + " is given twice. Remove one.");
          mapping.entries.push_back(entry);
          continue;
        }
        item = &keep({.kind = Node::Kind::mapping, .where = child.where, .entries = {entry}});
      }
      list(form.list, child.where).items.push_back(item);
    }
  }

  const Node& listed(const Node& given, std::size_t depth) {
    const std::vector<std::size_t> marks = list_marks(given.text);
    if (marks.empty() || depth > limits::list_depth) return keep(given);
    Node& list = keep({Node::Kind::sequence, given.where});
    for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
      const Node item = part_of(given, marks[i] + 1, marks[i + 1]);
      if (marks.size() > 2 || !item.text.empty()) list.items.push_back(&listed(item, depth + 1));
    }
    return list;
  }

  /// Appends an attribute, if it is there, between words that YAML would have around it.
  static void append(Node& whole, std::string_view before, const Node* part,
                     std::string_view after = "") {
    if (part == nullptr) return;
    whole.text.append(before).append(part->text).append(after);
    whole.offsets.insert(whole.offsets.end(), before.size(), part->where.offset);
    whole.offsets.insert(whole.offsets.end(), part->offsets.begin(), part->offsets.end());
    whole.offsets.insert(whole.offsets.end(), after.size(), part->at(part->text.size()).offset);
  }

  const Node& name_of(const XmlElement& element, const XmlForm& form) {
    Node& name = keep(*element.find(form.attributes[0]));
    append(name, "[", element.find("size"), "]");
    return name;
  }

  const Node& coupling(const XmlElement& element) {
    Node& whole = keep(*element.find("from"));
    append(whole, " -> ", element.find("to"));
    append(whole, " after ", element.find("after"));
    append(whole, " if ", element.find("if"));
    return whole;
  }

  std::deque<Node>& nodes_;
};

}  // namespace

bool is_xml(const Source& source) {
  if (boost::iends_with(source.name, ".xml")) return true;
  std::string_view text = source.text;
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.starts_with('<') && !text.starts_with("<<");
}

std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml") || text::detail::utf8_prefix(bytes) == bytes.size()) return {};
  std::string_view rest = bytes.substr(0, bytes.find("?>"));
  const std::size_t opening = rest.find_first_of("'\"", rest.find("encoding"));
  if (opening == std::string_view::npos) return {};
  rest.remove_prefix(opening + 1);
  const std::string name(rest.substr(0, rest.find_first_of("'\"")));
  return boost::istarts_with(name, "UTF") ? "" : name;
}

const Node& read_xml(const Source& source, std::deque<Node>& nodes) {
  const XmlElement root = read_xml_elements(source);
  if (root.name != "model") {
    throw Fault(root.where, fmt::format("this is not a model file: it begins with {}, not with "
                                        "<model version=\"1\">.",
                                        quote('<' + root.name + '>')));
  }
  // A later version may have other elements, and should be refused for its number.
  if (const Node* version = root.find("version"); version != nullptr && version->text != "1") {
    throw Fault(version->where,
                fmt::format("the file has format version {}, and this program reads version 1. Use "
                            "a newer exadevs, or write version=\"1\".",
                            quote(version->text)));
  }
  return XmlReader(nodes).value(root);
}

}  // namespace exadevs::ddml::detail
