#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/reading.hpp>

#include <fmt/core.h>

#include <set>

namespace exadevs::ddml::detail {
namespace {

using Form = NativeParameter::Form;

/// What is no expression, and does not look like an attempt at one, is a text as it stands.
Expression compile_words(const Node& node, const Scope& scope, Uses allowed) {
  if (node.kind == Node::Kind::sequence) {
    Expression list{.op = Op::list, .where = node.where};
    for (const Node* item : node.items)
      list.uses |= list.operands.emplace_back(compile_words(*item, scope, allowed)).uses;
    return list;
  }
  try {
    return compile(node, scope, allowed);
  } catch (const Fault&) {
    if (node.kind != Node::Kind::scalar || node.text.find_first_of("'(") != std::string::npos)
      throw;
    return {.constant = Value(node.text), .where = node.where};
  }
}

class NativeReader {
 public:
  NativeReader(const NativeType& definition, Component& component, const Scope& scope,
               Reading& reading)
      : component_(component),
        scope_(scope),
        reading_(reading),
        type_(reading.program.natives.emplace_back(
            Type{definition.name, component.where, nullptr, definition.summary})),
        native_(type_.body.emplace<Native>(Native{definition})) {}

  void read(const Node* arguments, const std::optional<Time>& resolution) {
    native_.resolution = resolution;
    for (const NativeParameter& parameter : parameters()) declare(parameter);
    const Names names(type_.parameters);
    reading_.each_entry(arguments, "parameters", [&](const Node& key, const Node& value) {
      if (key.text == "type") return;
      Slot& slot = type_.parameters[names.get(key.text, key.where, "parameter",
                                              fmt::format("{} has none.", type_.name))];
      slot.written = &value;
      slot.where = value.where;
      given_.insert(&slot);
    });
    specialise();
    for (Index i = 0; i < parameters().size(); ++i)
      reading_.findings.attempt([&] { read_argument(i); });
    type_.inputs = ports(native_.definition.inputs, "input");
    type_.outputs = ports(native_.definition.outputs, "output");
    component_.type = &type_;
  }

 private:
  const std::vector<NativeParameter>& parameters() const { return native_.definition.parameters; }

  void declare(const NativeParameter& parameter) {
    Slot& slot = type_.parameters.emplace_back(
        Slot{{parameter.name, type_.where,
              fmt::format("the parameter {} of {}", quote(parameter.name), type_.name)}});
    if (parameter.default_value.empty()) return;
    slot.written = &native_.defaults.emplace_back(
        Node{Node::Kind::scalar, type_.where, parameter.default_value});
  }

  bool is_present(Index i) const {
    const Slot& slot = type_.parameters[i];
    if (slot.written != nullptr || !parameters()[i].is_required) return slot.written != nullptr;
    throw Fault(type_.where, fmt::format("{} is missing. Add '{}: ...' to the component {}.",
                                         slot.title, slot.name, quote(component_.name)));
  }

  /// A default must not see the file's names, which could be any.
  const Scope& scope_of(Index i) const {
    static const Scope empty;
    return given_.contains(&type_.parameters[i]) ? scope_ : empty;
  }

  /// An empty list unless the parameter is a constant. Its errors are reported later.
  Value constant_text(Index i) const {
    try {
      const Expression given =
          compile_words(*type_.parameters[i].written, scope_of(i), use::parameters | use::index);
      Frame frame;
      return given.uses == 0 ? evaluate(given, frame) : Value(List());
    } catch (const Fault&) {
      return Value(List());
    }
  }

  void specialise() {
    std::vector<Value> values(parameters().size());
    for (Index i = 0; i < values.size(); ++i) {
      if (parameters()[i].form == Form::text && native_.definition.specialise && is_present(i))
        values[i] = constant_text(i);
      if (parameters()[i].form != Form::fixed || !is_present(i)) continue;
      Frame frame;
      values[i] = evaluate(compile_words(*type_.parameters[i].written, {}, 0), frame);
      type_.parameters[i].initial = {.constant = values[i], .where = type_.parameters[i].where};
    }
    if (const auto change = native_.definition.specialise)
      change(native_.definition, Configuration(nullptr, type_, std::move(values), {}));
  }

  void read_argument(Index i) {
    const NativeParameter& parameter = parameters()[i];
    if (parameter.form == Form::fixed || !is_present(i)) return;
    const Node& written = *type_.parameters[i].written;
    if (parameter.form == Form::formula) {
      Scope inner{&scope_of(i)};
      for (Index k = 0; k < parameter.arguments.size(); ++k)
        inner.names[parameter.arguments[k]] = {Op::argument, k};
      constexpr Uses allowed =
          use::parameters | use::index | use::now | use::random | use::arguments;
      native_.formulas.emplace(i, compile(written, inner, allowed));
      return;
    }
    const Uses allowed = use::parameters | (component_.size ? use::index : 0);
    component_.arguments.push_back({i, (parameter.form == Form::text ? compile_words : compile)(
                                           written, scope_of(i), allowed)});
  }

  std::vector<Port> ports(const std::vector<NativePort>& declared, std::string_view sort) const {
    std::vector<Port> ports;
    Names names;
    for (const NativePort& port : declared) {
      if (!is_label(port.name) || !names.add(port.name)) {
        throw Fault(type_.where, fmt::format("{} cannot be the name of one more {} of {}.",
                                             quote(port.name), sort, type_.name));
      }
      ports.push_back({port.name, type_.where,
                       fmt::format("the {} {} of {}", sort, quote(port.name), type_.name),
                       Domain::named(port.domain).value()});
    }
    return ports;
  }

  Component& component_;
  const Scope& scope_;
  Reading& reading_;
  Type& type_;
  Native& native_;
  std::set<const Slot*> given_;
};

}  // namespace

void read_native(const NativeType& definition, Component& component, const Node* arguments,
                 const Scope& scope, const std::optional<Time>& resolution, Reading& reading) {
  NativeReader(definition, component, scope, reading).read(arguments, resolution);
}

}  // namespace exadevs::ddml::detail
