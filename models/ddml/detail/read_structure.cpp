#include <exadevs/ddml/detail/lexer.hpp>
#include <exadevs/ddml/detail/reading.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace exadevs::ddml::detail {
namespace {

constexpr Uses per_element = use::parameters | use::index;

/// Walks through a scalar that mixes names, punctuation and expressions.
class Cursor {
 public:
  Cursor(const Node& node, const Scope& scope) : node_(node), text_(node.text), scope_(scope) {
    skip_blanks();
  }

  Position here() const { return node_.at(at_); }
  bool at_end() const { return at_ == text_.size(); }
  bool sees(std::string_view word) const {
    const std::size_t end = at_ + word.size();
    return text_.substr(at_).starts_with(word) &&
           !(is_word_part(word.back()) && end < text_.size() && is_word_part(text_[end]));
  }

  bool take(std::string_view word) {
    if (!sees(word)) return false;
    at_ += word.size();
    skip_blanks();
    return true;
  }

  std::string_view label() {
    const std::size_t start = at_;
    while (!at_end() && is_label(text_.substr(at_, 1)) && !sees("->")) ++at_;
    const std::string_view name = text_.substr(start, at_ - start);
    skip_blanks();
    return name;
  }

  Expression expression(Uses allowed) { return compile_part(node_, at_, scope_, allowed); }

  void require(bool condition, std::string_view expected, std::string_view example) const {
    if (condition) return;
    throw Fault(here(), fmt::format("expected {}, not {}. Write it as in '{}'.", expected,
                                    at_end() ? "the end" : quote(text_.substr(at_)), example));
  }

 private:
  void skip_blanks() { at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size()); }

  const Node& node_;
  std::string_view text_;
  const Scope& scope_;
  std::size_t at_ = 0;
};

class StructureReader {
 public:
  StructureReader(const Type& type, Structure& structure, Reading& reading)
      : type_(type),
        structure_(structure),
        reading_(reading),
        scope_(parameter_scope(type, reading)) {}

  void read() {
    const Node& node = *type_.node;
    reading_.functions({node.find("functions")}, scope_);
    reading_.each_entry(node.find("components"), "components such as {name: {type: Type}}",
                        [&](const Node& key, const Node& value) { read_component(key, value); });
    for (const Node* coupling : one_or_many(node.find("couplings")))
      reading_.findings.attempt([&] { read_coupling(*coupling); });
    for (const Node* item : one_or_many(node.find("select")))
      reading_.findings.attempt([&] { read_select(*item); });
  }

 private:
  void read_component(const Node& key, const Node& node) {
    Cursor cursor(key, scope_);
    const std::string name(cursor.label());
    cursor.require(!name.empty(), "a name", "server");
    if (names_.find(name) != none)
      throw Fault(key.where, fmt::format("two components are called {}. Rename one.", quote(name)));
    names_.add(name);
    Component& component = structure_.components.emplace_back(Component{name, key.where});
    if (cursor.take("[")) {
      component.size = cursor.expression(use::parameters);
      cursor.require(cursor.take("]"), "']'", "servers[10]");
    }
    cursor.require(cursor.at_end(), "a name without blanks and . : >", "server");

    const Node* type = node.kind == Node::Kind::scalar ? &node : node.find("type");
    if (type == nullptr)
      throw Fault(key.where,
                  fmt::format("the component {} has no type. Write {{type: NAME}}.", quote(name)));
    const Index own = reading_.types.find(scalar(*type, "the name of a type"));
    if (own == none) {
      return read_native(native_named(*type), component, type != &node ? &node : nullptr, scope_,
                         structure_.resolution, reading_);
    }
    component.type = &reading_.program.types[own];
    if (type != &node) read_arguments(component, node);
  }

  const NativeType& native_named(const Node& name) const {
    const auto found = std::ranges::find(reading_.library, name.text, &NativeType::name);
    if (found != reading_.library.end()) return *found;
    std::vector<std::string> known;
    for (const Type& type : reading_.program.types) known.push_back(type.name);
    std::ranges::sort(known);
    std::string advice = text::suggestion(name.text, known);
    for (const NativeType& type : reading_.library) known.push_back(type.name);
    if (text::closest(name.text, known)) {
      advice = text::suggestion(name.text, known);
    } else if (!reading_.library.empty()) {
      advice += " 'exadevs list' shows the building blocks. C++ models need --load.";
    }
    throw Fault(name.where, fmt::format("unknown type {}.{}", quote(name.text), advice));
  }

  void read_arguments(Component& component, const Node& node) {
    const Names& parameters = names_of(component.type->parameters);
    reading_.each_entry(&node, "parameters", [&](const Node& key, const Node& value) {
      if (key.text == "type") return;
      const Index slot = parameters.get(
          key.text, key.where, "parameter",
          fmt::format("{} has none; an array is written name[size].", component.type->name));
      component.arguments.push_back(
          {slot,
           reading_.expression(value, scope_, component.size ? per_element : use::parameters)});
    });
  }

  template <class Things>
  const Names& names_of(const Things& things) {
    return indices_.try_emplace(&things, things).first->second;
  }

  Index component_named(std::string_view name, const Position& where) const {
    return names_.get(name, where, "component", "Add it to 'components'.");
  }

  void read_subscript(Cursor& cursor, End& end, bool is_source) {
    const Component& component = structure_.components[end.component];
    if (!component.size) {
      throw Fault(
          end.where,
          fmt::format("{0} is not an array. Leave out the brackets, or declare it as {1}[size].",
                      quote(component.name), component.name));
    }
    if (!scope_.names.contains("element") && cursor.take("element")) {
      if (is_source)
        throw Fault(end.where, "only the receiving end can be [element]. Did you mean [index]?");
      end.form = End::Form::addressed;
    } else {
      if (!cursor.sees(":")) end.first = cursor.expression(per_element);
      end.form = cursor.take(":") ? End::Form::slice : End::Form::element;
      if (end.form == End::Form::slice && !cursor.sees("]"))
        end.last = cursor.expression(per_element);
    }
    cursor.require(cursor.take("]"), "']'", "node[0].in");
  }

  /// Its port is `none` if the component's type is unknown, which has been reported.
  End read_end(Cursor& cursor, bool is_source) {
    End end{cursor.here()};
    Position at_port = cursor.here();
    std::string_view name = cursor.label();
    cursor.require(!name.empty(), "a port", "a.out -> b.in");
    const Type* owner = &type_;
    if (cursor.sees("[") || cursor.sees(".")) {
      end.component = component_named(name, end.where);
      owner = structure_.components[end.component].type;
      if (owner == nullptr) return end;
      if (cursor.take("[")) read_subscript(cursor, end, is_source);
      cursor.require(cursor.take("."), "'.' and a port", "node[0].in");
      at_port = cursor.here();
      name = cursor.label();
    }
    const bool is_input = is_source == (end.component == none);
    const Names& ports = names_of(is_input ? owner->inputs : owner->outputs);
    const char* sort = is_input ? "input" : "output";
    if (ports.find(name) == none &&
        names_of(is_input ? owner->outputs : owner->inputs).find(name) != none) {
      throw Fault(
          at_port,
          fmt::format("{} is an {} of {}, and a coupling cannot {} there. Turn the arrow around.",
                      quote(name), is_input ? "output" : "input", owner->name,
                      is_source ? "start" : "end"));
    }
    if (ports.find(name) == none && end.component == none && names_.find(name) != none)
      throw Fault(at_port, fmt::format("{} is a component. Name its port too, as in {}.port.",
                                       quote(name), name));
    end.port = ports.get(name, at_port, sort,
                         owner->native() != nullptr
                             ? fmt::format("{} has none.", owner->name)
                             : fmt::format("Declare it in the '{}s' of {}.", sort, owner->name));
    return end;
  }

  void read_coupling(const Node& node) {
    constexpr std::string_view example = "a.out -> b.in after 1";
    scalar(node, "a coupling such as 'a.out -> b.in'");
    Cursor cursor(node, scope_);
    End from = read_end(cursor, true);
    if (from.port == none) return;
    cursor.require(cursor.take("->"), "'->'", example);
    Coupling coupling{std::move(from), read_end(cursor, false)};
    if (coupling.to.port == none) return;
    const Uses allowed =
        coupling.from.ranges() || coupling.to.ranges() ? per_element : use::parameters;
    if (cursor.take("after")) coupling.delay = cursor.expression(allowed);
    if (cursor.take("if")) coupling.condition = cursor.expression(allowed);
    cursor.require(cursor.at_end(), "'after', then 'if', or the end", example);
    for (const auto* subscript :
         {&coupling.from.first, &coupling.from.last, &coupling.to.first, &coupling.to.last}) {
      if (*subscript && ((*subscript)->uses & ~allowed) != 0) {
        throw Fault((*subscript)->where,
                    "'index' has no array to run over. Write one end as name[index].");
      }
    }
    structure_.couplings.push_back(std::move(coupling));
  }

  const std::string& selected(const Node& node) const {
    component_named(scalar(node, "the name of a component"), node.where);
    return node.text;
  }

  void read_select(const Node& node) {
    if (node.kind != Node::Kind::mapping) {
      if (!ranked_.insert(selected(node)).second)
        throw Fault(node.where,
                    fmt::format("{} is in 'select' twice. Remove one.", quote(node.text)));
      return structure_.priority.push_back(node.text);
    }
    reading_.check_keys(node, "a select flag", {"among", "choose"});
    std::set<std::string> among;
    for (const Node* name : one_or_many(node.find("among"))) among.insert(selected(*name));
    const Node* chosen = node.find("choose");
    if (among.size() < 2 || chosen == nullptr || !among.contains(selected(*chosen))) {
      throw Fault(node.where,
                  "a select flag chooses one of at least two components. Write it as in "
                  "{among: [a, b], choose: b}.");
    }
    if (!flagged_.insert(among).second)
      throw Fault(node.where, "these components have a select flag already. Remove one.");
    structure_.flags.push_back({{among.begin(), among.end()}, chosen->text});
  }

  const Type& type_;
  Structure& structure_;
  Reading& reading_;
  Scope scope_;
  Names names_;
  std::map<const void*, Names> indices_;
  std::set<std::string> ranked_;
  std::set<std::set<std::string>> flagged_;
};

}  // namespace

void read_structure(Type& type, Structure& structure, Reading& reading) {
  StructureReader(type, structure, reading).read();
}

}  // namespace exadevs::ddml::detail
