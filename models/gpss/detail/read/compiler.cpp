#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/compiler.hpp>
#include <exadevs/gpss/detail/read/procedures.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {

std::vector<Parameter> Compiler::compile() {
  const std::vector<Statement>& statements = listing_.statements;
  bool has_started = false;
  for (const Statement& statement : statements) {
    has_started |= statement.is("START");
    if (statement.is("EQU") || statement.is("SYN")) ++equates_[statement.label.word()];
    if (!is_block(statement)) continue;
    findings_.attempt([&] {
      Id position = program_.block_count;
      if (!statement.label.empty()) {
        Symbol& label = builder_.symbol(statement.label.word());
        if (label.block != none && !has_started)
          statement.label.refuse(
              fmt::format("the label {} is already on another block.", label.name));
        position = label.block = std::min(label.block, position);
      }
      if (position == program_.block_count) ++program_.block_count;
      positions_[&statement] = position;
    });
  }
  program_.blocks.resize(program_.block_count);
  ProcedureCompiler procedures(builder_);
  const std::size_t errors = findings_.errors;
  procedures.declare(listing_);
  // Each call of a procedure with a faulty heading would be one more error.
  if (findings_.errors != errors) return {};
  for (const Statement& statement : statements) findings_.attempt([&] { declare(statement); });
  for (const Statement* statement : in_order_of_effect())
    findings_.attempt([&] { translate(*statement); });
  procedures.compile();

  for (const Nest& nest : nests_) {
    findings_.attempt([&] {
      nest.opener->name.refuse(fmt::format("this {0} has no END{0}.", nest.opener->keyword->name));
    });
  }
  for (const auto& mention : command_mentions_) {
    findings_.attempt([&] {
      const Field& label = mention.second;
      if (!command_labels_.contains(label.word()))
        label.refuse(fmt::format("no control statement is labelled {}.", label.word()));
      program_.nodes[mention.first].value = Number(command_labels_[label.word()]);
    });
  }
  for (Instruction& each : program_.commands) {
    if (each.verb == Verb::jump && each.has(B))
      each.target = static_cast<Id>(program_.nodes[each.operands[B]].value.truncated());
  }
  if (program_.is_open) program_.port_parameter = builder_.parameter({"1", {}});
  settle_starts();
  if (findings_.errors == 0) builder_.link();
  return std::move(constants_);
}

/// Control statements act in the order written, but an entity may be defined after its first run.
std::vector<const Statement*> Compiler::in_order_of_effect() const {
  std::vector<const Statement*> early;
  std::vector<const Statement*> others;
  std::set<std::pair<std::string, Kind>> defined;
  bool has_started = false;
  for (const Statement& statement : listing_.statements) {
    has_started |= statement.is("START");
    const bool is_first =
        statement.keyword->sort == Keyword::Sort::definition && !statement.label.empty() &&
        defined.emplace(statement.label.word(), kind_defined_by(*statement.keyword)).second;
    (is_first && (has_started || statement.is("MATRIX")) &&
             statement.rest.text.find('&') == std::string::npos
         ? early
         : others)
        .push_back(&statement);
  }
  early.insert(early.end(), others.begin(), others.end());
  return early;
}

bool Compiler::is_block(const Statement& statement) const {
  return statement.keyword->sort == Keyword::Sort::block &&
         (!statement.is("CLOSE") || builder_.is_world());
}

void Compiler::declare(const Statement& statement) {
  const bool is_constant = statement.is("EQU") || statement.is("SYN");
  const bool defines = statement.keyword->sort == Keyword::Sort::definition;
  const bool needs_label =
      is_constant || statement.is("FILEDEF") || (defines && !statement.is("STORAGE"));
  if (needs_label && statement.label.empty())
    statement.name.refuse(fmt::format("{} needs a name before it.", statement.keyword->name));
  if (defines && is_name(statement.label.text))
    builder_.symbol(statement.label.word()).definitions.insert(kind_defined_by(*statement.keyword));
  if (statement.keyword->sort != Keyword::Sort::declaration) return;
  if (is_constant) return declare_constant(statement);
  statement.is("FILEDEF") ? declare_file(statement) : declare_globals(statement);
}

/// A name that is equated twice, or to what only a run knows, is a variable.
void Compiler::declare_constant(const Statement& statement) {
  const std::string name = statement.label.word();
  if (builder_.symbol(name).global != none) return;
  if (builder_.symbol(name).block != none)
    statement.label.refuse(fmt::format("{} is already the label of a block.", name));
  std::optional<Number> value;
  if (equates_[name] == 1 && builder_.is_world()) {
    const std::size_t nodes = program_.nodes.size();
    value = builder_.constant_in(open_expression(statement, Arithmetic::usual));
    if (value)
      value =
          builder_.constant_in(tunable(name, statement.operand_text(), statement)).value_or(*value);
    if (!value) builder_.forget_nodes(nodes);
  } else if (!builder_.is_world()) {
    // The rest, as in EQU 5(3),F,Q, says for which kinds the number is reserved.
    Field number = operands_of(statement, statement.rest).at(0);
    if (is_digit(number.text[0])) number = number.part(0, number.text.find('('));
    const Id tuned = tunable(name, number, statement);
    value = builder_.constant_in(tuned != none ? tuned : builder_.expression(number));
    const std::optional<Number>& before = builder_.symbol(name).constant;
    if (!value || value->is_text() || (before && compare(*before, *value) != 0))
      number.refuse(fmt::format("{} must be given one constant value.", name));
  }
  builder_.symbol(name).constant = value;
  if (!value) builder_.add_global(name, Global::Type::real);
}

void Compiler::declare_globals(const Statement& statement) {
  const Global::Type type = statement.is("INTEGER") ? Global::Type::integer
                            : statement.is("REAL")  ? Global::Type::real
                                                    : Global::Type::text;
  Field rest = statement.rest;
  // The length in CHAR*8 sets no limit here.
  if (rest.text.starts_with('*')) (rest = rest.part(1)).take_word();
  for (const Field& declared : operands_of(statement, rest.trimmed())) {
    Field size = declared.part(1);
    const std::string name = size.take_word().word();
    if (!declared.text.starts_with('&') || !is_name(name))
      declared.refuse("an ampervariable such as &COUNT is expected here.");
    if (builder_.symbol('&' + name).global != none)
      declared.refuse(fmt::format("&{} is declared twice.", name));
    const auto count = size.empty() ? Number(1) : builder_.constant_in(builder_.expression(size));
    const std::int64_t used = program_.globals.empty() ? 0 : program_.globals.back().offset;
    if (!count || !count->is_integer() || count->truncated() < 1 ||
        count->truncated() > limits::entities || used > limits::entities)
      declared.refuse(
          fmt::format("arrays need constant sizes, up to {} in all.", limits::entities));
    builder_.add_global('&' + name, type, count->truncated());
  }
}

/// If `value` is a plain number and the first for this name, it becomes a named constant, and this
/// gives its node. Otherwise none.
Id Compiler::tunable(const std::string& name, const Field& value, const Statement& statement) {
  const std::string_view digits =
      std::string_view(value.text).substr(value.text.starts_with('-') ? 1 : 0);
  const std::string after =
      statement.rest.part(end_of_operands(statement.rest.text)).trimmed().text;
  if (!is_name(name) || digits.empty() || digits.find_first_not_of("0123456789.") != digits.npos ||
      after.find_first_of("+-*/#@^\\") == 0 || !constant_names_.insert(name).second)
    return none;
  constants_.push_back(
      {name, value.text, fmt::format("{} on line {}", statement.keyword->name, value.place.line)});
  if (arguments_ == nullptr || arguments_->text(name) == value.text)
    return builder_.expression(value);
  try {
    const Time given = Time::parse(arguments_->text(name));
    return builder_.constant(digits.find('.') == digits.npos ? Number::plain(given)
                                                             : Number::of(given));
  } catch (const std::runtime_error&) {
    arguments_->refuse(name, "expected a finite number");
  }
}

Instruction Compiler::blank(const Statement& statement) const {
  return {.verb = statement.keyword->verb,
          .name = std::string(statement.keyword->name),
          .label = statement.label.word(),
          .place = statement.name.place};
}

Instruction& Compiler::emit(Instruction instruction) {
  return program_.commands.emplace_back(std::move(instruction));
}

void Compiler::translate(const Statement& statement) {
  builder_.current_block = none;
  if (!statement.is(statement.name.word())) {
    const std::string written = statement.name.quoted();
    const std::string_view meant = statement.keyword->name;
    if (builder_.is_world())
      statement.name.refuse(
          fmt::format("unknown statement {}. Did you mean '{}'?", written, meant));
    findings_.warn(statement.name.place, fmt::format("{} is read as {}.", written, meant));
  }
  if (statement.keyword->sort == Keyword::Sort::definition) return define(statement);
  if (!is_block(statement)) return command(statement);
  if (!positions_.contains(&statement)) return;
  const Id position = builder_.current_block = positions_[&statement];
  Instruction translated = block(statement);
  if (program_.blocks[position].name.empty()) {
    program_.blocks[position] = std::move(translated);
    return;
  }
  Instruction& replacement = emit(blank(statement));
  replacement.verb = Verb::replace;
  replacement.operands[A] = builder_.entity(Kind::block, statement.label);
  replacement.target = static_cast<Id>(program_.blocks.size());
  program_.blocks.push_back(std::move(translated));
}

/// --start sets the count of the last START, and a program without one gets one at its end.
void Compiler::settle_starts() {
  std::vector<Instruction>& commands = program_.commands;
  const auto last = std::find_if(commands.rbegin(), commands.rend(),
                                 [](const Instruction& each) { return each.verb == Verb::start; });
  Instruction* start = last != commands.rend() ? &*last : nullptr;
  if (start == nullptr) {
    if (!commands.empty() && commands.back().verb == Verb::end) commands.pop_back();
    const text::Place place = program_.blocks.empty() ? text::Place() : program_.blocks[0].place;
    start = &emit({.verb = Verb::start, .name = "START", .place = {place.file}});
  }
  if (options_.start) start->operands[A] = builder_.constant(Number(*options_.start));
}

}  // namespace exadevs::gpss
