#include <exadevs/cli/detail/export/block.hpp>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail::cpp {
namespace {

/// `input-` for `input-3`.
std::string stem_of(const ddml::Port& port) {
  const std::size_t dash = port.name.find('-');
  return dash == std::string::npos ? port.name : port.name.substr(0, dash + 1);
}

bool is_operand(const ddml::Type& block, const ddml::Port& port) {
  return block.name == "Equation" && &port != block.outputs.data();
}

char letter_of(const Recipe& recipe, const ddml::Type& block, const ddml::Port& port) {
  const std::string listed = std::string(" ") + recipe.ports;
  const std::size_t at = listed.find(' ' + stem_of(port) + ':');
  return at == std::string::npos || is_operand(block, port) ? 'T'
                                                            : listed[listed.find(':', at) + 1];
}

/// What a port carries if the block's template has no say in it.
std::optional<Sort> fixed_sort(char letter) {
  if (letter == 'N' || letter == 'C') return Sort{Sort::whole};
  if (letter == 'B') return Sort{Sort::boolean};
  if (letter == 'S') return Sort{Sort::text};
  return letter == 'L' ? std::optional(Sort{Sort::any}) : std::nullopt;
}

}  // namespace

const ddml::Slot& Block::slot(const std::string& parameter) const {
  return *std::ranges::find(type_.parameters, parameter, &ddml::Slot::name);
}

bool Block::is_given(const std::string& parameter) const {
  const auto is_default = [&](const ddml::Node& node) { return &node == slot(parameter).written; };
  return has(parameter) && std::ranges::none_of(type_.native()->defaults, is_default);
}

void Block::refuse(const std::string& parameter, const std::string& cause) const {
  throw ddml::Fault(slot(parameter).where,
                    fmt::format("{} cannot be exported: {}", slot(parameter).title, cause));
}

Code Block::code(const std::string& parameter) {
  for (const auto& [number, value] : component_.arguments) {
    if (&type_.parameters[number] == &slot(parameter)) return exporter_.expression(value, scope_);
  }
  return exporter_.expression(slot(parameter).initial, scope_);
}

std::string Block::resolution() const {
  const std::optional<Time>& step = type_.native()->resolution;
  return step ? duration(constant(ddml::Value(*step)), {}).text : "";
}

Code Block::as_needed(const Code& value, char need) {
  const bool is_integer = value.form == Code::Form::bare && value.sort.is_exact();
  switch (need) {
    case time:
      return duration(value, type_.native()->resolution);
    case count:
      if (value.constant == ddml::Value(Time::infinity())) return {"blocks::unlimited"};
      return is_integer && value.binding == Binding::primary
                 ? value
                 : call("to<std::size_t>", {value.text}, {});
    case integer:
      return is_integer ? value : call("to<std::int64_t>", {value.text}, {});
    case truth:
      return value.sort.is(Sort::boolean) ? value : call("to<bool>", {value.text}, {});
    case text:
      return value.sort.is(Sort::text) ? value : call("to_text", {value.text}, {});
    default:
      // Of the lists and the booleans, only Values have an order.
      const bool needs_order =
          need == 'K' && (value.sort.lists != 0 || value.sort.is(Sort::boolean));
      return converted(value, sort(need, needs_order ? Sort{Sort::any} : value.sort));
  }
}

std::string Block::get(const std::string& parameter, char need) {
  return has(parameter) ? as_needed(code(parameter), need).text : "{}";
}

std::string Block::field(const std::string& parameter, char need) {
  return is_given(parameter) ? fmt::format(".{} = {}", parameter, get(parameter, need)) : "";
}

std::string Block::choice(const std::string& parameter, const std::string& enumeration,
                          const Lines& names) {
  const Code value = code(parameter);
  Lines quoted;
  for (const std::string& name : names) {
    if (value.constant && boost::iequals(value.constant->to_string(), name) &&
        enumeration != "bool")
      return fmt::format("{}::{}", enumeration, name);
    quoted.push_back(literal(name));
  }
  return fmt::format("choice<{}>({}, {{{}}})", enumeration, value.text, joined(quoted));
}

std::string Block::lambda(const std::string& parameter, char gives,
                          const std::vector<Code>& arguments, bool takes_vector) {
  const auto number = static_cast<ddml::Index>(&slot(parameter) - type_.parameters.data());
  const ddml::Expression& formula = type_.native()->formulas.at(number);
  const Lines& written = type_.native()->definition.parameters[number].arguments;
  Scope scope{scope_.type,
              arguments,
              {{ddml::Op::now, {"context.now()", {Sort::number}}},
               {ddml::Op::index, {"Number(context.index())", {Sort::whole}}}},
              "context.random()"};
  Names names = exporter_.names_in(scope_.type);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_free = written[i] == "value" || written[i] == "now" || written[i] == "elapsed";
    scope.arguments[i].text = is_free ? written[i] : names.lower_case(written[i]);
    if (written[i] == "now")
      scope.words[ddml::Op::now] = converted(scope.arguments[i], {Sort::number});
  }
  const Code result = as_needed(exporter_.expression(formula, scope), gives);

  Lines parameters;
  std::string operands;
  const std::string vector = names.lower_case("operands");
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Code& argument = scope.arguments[i];
    if (!takes_vector)
      parameters.push_back(cpp::parameter(argument.sort, argument.text, result.text));
    if (takes_vector && mentions(result.text, argument.text))
      operands +=
          fmt::format("const {} {} = {}[{}];\n", argument.sort.type(), argument.text, vector, i);
  }
  // A block has at most two arguments to give, and lets a function leave out the last ones.
  while (!parameters.empty() && !mentions(result.text, scope.arguments[parameters.size() - 1].text))
    parameters.pop_back();
  if (takes_vector)
    parameters.push_back(fmt::format("const std::vector<{}>&{}", sort('T').type(),
                                     operands.empty() ? "" : ' ' + vector));
  if (mentions(result.text, "context")) parameters.emplace_back("Context& context");
  // A bare literal would be returned as an int or a pointer.
  const std::string value = gives == count || gives == integer ? result.text : solid(result).text;
  const char gap = operands.empty() && value.find('\n') == std::string::npos ? ' ' : '\n';
  return fmt::format("[{0}]({1}) {{{2}{3}return {4};{2}}}",
                     (formula.uses & ddml::use::parameters) != 0 ? "*this" : "", joined(parameters),
                     gap, operands, value);
}

std::string Block::formula(const std::string& parameter, char gives, const std::string& takes) {
  if (!has(parameter)) return "{}";
  std::vector<Code> arguments;
  for (const char letter : takes)
    arguments.push_back({"", letter == count  ? Sort{Sort::whole}
                             : letter == time ? Sort{Sort::number}
                                              : sort(letter)});
  return lambda(parameter, gives, arguments, false);
}

std::string Block::formula_of_operands(const std::string& parameter) {
  return lambda(parameter, 'R', std::vector<Code>(type_.inputs.size(), {"", sort('T')}), true);
}

// A block keeps its own types if all that is coupled to it fits them. Otherwise every port of it
// carries Values, and converts them as it does in the file.
std::string Block::wiring(const Recipe& recipe) {
  Sorts& sorts = exporter_.sorts;
  bool is_dynamic = sorts.of({&type_, 'W'}).is(Sort::any) ||
                    (recipe.computes && (!sort('T').is_exact() || exporter_.has_irrationals()));
  bool has_counts = false;
  bool has_times = false;
  for (const auto* side : {&type_.inputs, &type_.outputs}) {
    for (const ddml::Port& port : *side) {
      const char letter = letter_of(recipe, type_, port);
      const std::optional<Sort> fixed = fixed_sort(letter);
      if (!fixed) sorts.unite({&type_, letter}, &port);
      if (fixed && !exporter_.coupled_ports.contains(&port)) continue;
      if (is_dynamic) sorts.flow(&port, {Sort::any});
      if (!fixed) continue;
      is_dynamic = is_dynamic || letter == 'L' || sorts.flow(&port, *fixed).type() != fixed->type();
      has_counts = has_counts || letter == 'C';
      has_times = has_times || letter == 'N';
    }
  }
  if (!is_dynamic) return has_counts ? "Wiring<Number>" : "";
  sort('W', {Sort::any});
  const std::optional<Time>& step = type_.native()->resolution;
  if (!has_times || !step) return "Wiring<Value>";
  const Time fraction = TimeAccess::lowest_terms(*step);
  if (TimeAccess::scale(fraction) <= 0)
    throw ddml::Fault(type_.where,
                      "this block cannot be exported, as the file's resolution is not a fraction "
                      "of 64-bit integers");
  return fmt::format("Wiring<Value, std::ratio<{}, {}>>", TimeAccess::ticks(fraction),
                     TimeAccess::scale(fraction));
}

std::string Block::construction(const Recipe& recipe) {
  const std::string wired = wiring(recipe);
  Lines arguments = recipe.arguments(*this);
  while (!arguments.empty() && arguments.back().ends_with("{}") &&
         (arguments.back() == "{}" || arguments.back().starts_with("blocks::")))
    arguments.pop_back();
  Lines types;
  for (const char letter : std::string(recipe.parameters)) types.push_back(sort(letter).type());
  types.push_back(wired);
  return fmt::format("blocks::{}<{}>({})", recipe.class_name, joined(types), joined(arguments));
}

std::string block(Exporter& exporter, const ddml::Component& component, const Scope& scope) {
  if (const Recipe* recipe = find_recipe(component.type->name))
    return Block(exporter, component, scope).construction(*recipe);
  const bool is_model = component.type->native()->definition.coupled != nullptr;
  throw ddml::Fault(component.where,
                    fmt::format("the component {} cannot be exported, as the type {} {}.",
                                ddml::quote(component.name), component.type->name,
                                is_model ? "is written in C++ and its source is not at hand"
                                         : "reads files beside the model file"));
}

std::string block_port(const ddml::Type& block, const ddml::Port& port) {
  if (is_operand(block, port)) return fmt::format("inputs[{}]", &port - block.inputs.data());
  std::string stem = stem_of(port);
  if (!stem.ends_with('-')) return stem;
  return fmt::format("{}s[{}]", stem.substr(0, stem.size() - 1),
                     std::stoi(port.name.substr(stem.size())) - 1);
}

}  // namespace exadevs::detail::cpp
