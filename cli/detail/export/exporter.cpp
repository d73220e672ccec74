#include <exadevs/cli/detail/export/exporter.hpp>

#include <fmt/core.h>

#include <algorithm>

// Names, declarations and the file's own functions.
namespace exadevs::detail::cpp {
namespace {

using ddml::Op;

/// What the program's own text and the headers under cli/exported use.
constexpr const char* own_words =
    "Arguments Context Coupled Given Halt Input List Model ModelEntry Number Output Pairs "
    "Parameter "
    "Ports Random Real Results State StateFields Text Time TimeType TopPorts Value Wiring "
    "abs add_field append arguments as build ceil chance check_invariants choice confluent "
    "contains "
    "context cos define_constant draw elapsed enter entry exp exponential external fields find "
    "first "
    "floor given index inf initialize insert internal last len log look_up max_of min_of model "
    "normal now one_of output parameters pick ports pow random range real receive remaining remove "
    "repeat report require rest results round serialize set show sin slice sort sqrt state "
    "state_name "
    "state_names sum take_first time_advance timed_rows to to_figure to_index to_integer to_text "
    "to_time top_input uniform uniform_integer value whole";

/// A struct of ports can have 32 fields, so each 31 are followed by a struct of the rest.
constexpr std::size_t ports_in_struct = 31;

const std::map<Op, const char*> word_names{{Op::message, "value"},       {Op::elapsed, "elapsed"},
                                           {Op::remaining, "remaining"}, {Op::now, "now"},
                                           {Op::index, "index"},         {Op::state, "state_name"}};

std::vector<const ddml::Port*> ports_of(const ddml::Type& type) {
  std::vector<const ddml::Port*> all;
  for (const auto* side : {&type.inputs, &type.outputs}) {
    for (const ddml::Port& port : *side) all.push_back(&port);
  }
  return all;
}

}  // namespace

Exporter::Exporter(const ddml::Program& program) {
  Names& global = scopes_.emplace(nullptr, Names(own_words)).first->second;
  for (const ddml::Type& type : program.types) names_[&type] = global.camel_case(type.name);
  for (const ddml::Function& function : program.functions)
    names_[&function] = global.lower_case(function.name);
  for (const ddml::Type& type : program.types) name_members(type);
}

void Exporter::name_members(const ddml::Type& type) {
  Names& members = scopes_.emplace(&type, scopes_.at(nullptr)).first->second;
  for (const ddml::Slot& slot : type.parameters) names_[&slot] = members.lower_case(slot.name);
  if (const ddml::Behaviour* behaviour = type.behaviour()) {
    for (const ddml::Slot& slot : behaviour->variables)
      names_[&slot] = members.lower_case(slot.name);
  }
  Names fields("fields halt more serialize top_input");
  std::string path;
  std::size_t count = 0;
  for (const ddml::Port* port : ports_of(type)) {
    if (count++ % ports_in_struct == 0 && count != 1) path += "more.";
    names_[port] = path + fields.lower_case(port->name);
    sorts.suggest(port, Sort::of(port->domain));
  }
}

void Exporter::note_irrationals() {
  if (!std::exchange(has_irrationals_, true)) sorts.note_change();
}

Code Exporter::stored(const Code& value, const ddml::Port& target) {
  const Code held = admitted(value, target.domain);
  return converted(held, sorts.flow(&target, held.sort));
}

std::string domain_text(const ddml::Domain& domain) {
  if (domain.values.empty()) return literal(domain.to_string());
  ddml::List values;
  for (const ddml::Value& value : domain.values) values.push_back(value);
  return literal(ddml::Value(std::move(values)).to_string());
}

std::string Exporter::ports(const ddml::Type& type, const std::string& name, bool is_top) {
  std::string fields;
  std::string endings;
  std::size_t count = 0;
  for (const ddml::Port* port : ports_of(type)) {
    const bool is_input = count < type.inputs.size();
    if (count++ % ports_in_struct == 0 && count != 1) {
      fields += "struct {\n";
      endings += "} more;\n";
    }
    if (is_input && is_top) sorts.flow(port, Sort::of(port->domain));
    const std::string message = sorts.of(port).type();
    const std::string field = names_.at(port).substr(names_.at(port).rfind('.') + 1);
    fields += is_input && is_top
                  ? fmt::format("Input<{0}> {1} = top_input<{0}>({2}, {3});\n", message, field,
                                literal(port->name), domain_text(port->domain))
                  : fmt::format("{}<{}> {}{{{}}};\n", is_input ? "Input" : "Output", message, field,
                                literal(port->name));
  }
  if (!is_top && type.behaviour() != nullptr && type.behaviour()->halts)
    fields += "Halt halt{\"[halt]\"};\n";
  return fmt::format("struct {} {{{}{}{}}};\n", name, fields.empty() ? "" : "\n", fields, endings);
}

std::string Exporter::parameters(const ddml::Type& type) {
  std::string members;
  for (const ddml::Slot& slot : type.parameters) {
    const Code usual = stored(expression(slot.initial, {&type}), slot);
    members += comment("///", slot.help) +
               fmt::format("{} {} = {};\n", usual.sort.type(), name(&slot), usual.text);
  }
  return members;
}

const Exporter::Needs& Exporter::needs_of(const ddml::Function& function) {
  const auto [known, is_new] = needs_.try_emplace(&function);
  Needs& needs = known->second;
  std::set<const ddml::Function*> seen{&function};
  for (std::vector<const ddml::Expression*> left{&function.body}; is_new && !left.empty();) {
    const ddml::Expression& part = *left.back();
    left.pop_back();
    if (word_names.contains(part.op)) needs.words.insert(part.op);
    needs.is_member = needs.is_member || part.op == Op::parameter || part.op == Op::variable;
    for (const ddml::Expression& operand : part.operands) left.push_back(&operand);
    if (part.function != nullptr && part.function->uses != 0 && seen.insert(part.function).second)
      left.push_back(&part.function->body);
  }
  return needs;
}

// A function has one signature, wide enough for all its calls. The language's names that it reads
// follow its own arguments.
Code Exporter::call_of(const ddml::Function& function, const std::vector<Code>& operands,
                       const Scope& scope) {
  if (called_.insert(&function).second) undefined_.push_back(&function);
  Lines arguments;
  const auto pass = [&](const Code& value, const Sorts::Key& key) {
    arguments.push_back(converted(value, sorts.flow(key, value.sort)).text);
  };
  for (std::size_t i = 0; i < operands.size(); ++i) pass(operands[i], &function.arguments[i]);
  for (const Op word : needs_of(function).words)
    pass(scope.words.at(word), {&function, static_cast<char>(word)});
  if ((function.uses & ddml::use::random) != 0) arguments.push_back(scope.random);
  // With a std::string, a name such as `move` would find the standard library's function too.
  const auto has_text = [&](const std::string& argument) {
    return sorts.of(&argument).leaf == Sort::text;
  };
  const bool needs_brackets =
      !needs_of(function).is_member && std::ranges::any_of(function.arguments, has_text);
  return call(needs_brackets ? '(' + name(&function) + ')' : name(&function), arguments,
              sorts.of(&function));
}

void Exporter::define(const ddml::Function& function, const ddml::Type* type) {
  const Needs& needs = needs_of(function);
  Scope scope{needs.is_member ? type : nullptr};
  Names names = names_in(scope.type);
  for (const std::string& argument : function.arguments)
    scope.arguments.push_back({names.lower_case(argument), sorts.of(&argument)});
  std::vector<Code> all = scope.arguments;
  for (const Op word : needs.words)
    all.push_back(
        scope.words[word] = {word_names.at(word), sorts.of({&function, static_cast<char>(word)})});
  Code result = expression(function.body, scope);
  result = converted(result, sorts.flow(&function, result.sort));

  Lines list;
  for (const Code& each : all) list.push_back(parameter(each.sort, each.text, result.text));
  if ((function.uses & ddml::use::random) != 0) list.emplace_back("Random& random");
  const std::string signature =
      fmt::format("{} {}({})", result.sort.type(), name(&function), joined(list));
  if (!needs.is_member) declarations_ += signature + ";\n";
  (needs.is_member ? members_ : definitions_) += fmt::format(
      "{}{} {{\nreturn {};\n}}\n\n", signature, needs.is_member ? " const" : "", result.text);
}

std::string Exporter::member_functions(const ddml::Type& type) {
  for (; !undefined_.empty(); undefined_.pop_front()) define(*undefined_.front(), &type);
  return std::exchange(members_, "");
}

std::string Exporter::free_functions() {
  called_.clear();
  return std::exchange(declarations_, "") + '\n' + std::exchange(definitions_, "");
}

}  // namespace exadevs::detail::cpp
