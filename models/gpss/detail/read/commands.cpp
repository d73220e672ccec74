#include <exadevs/gpss/detail/read/compiler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {

void Compiler::command(const Statement& statement) {
  const Keyword::Sort sort = statement.keyword->sort;
  Instruction instruction = blank(statement);
  if (statement.is("EQU") && builder_.symbol(instruction.label).global != none) {
    instruction.verb = Verb::let;
    instruction.operands[A] = builder_.name(statement.label);
    const Id tuned = tunable(instruction.label, statement.operand_text(), statement);
    instruction.operands[B] = tuned != none ? tuned : open_expression(statement, Arithmetic::usual);
    emit(instruction);
  }
  if (sort != Keyword::Sort::command && sort != Keyword::Sort::block) return;
  if (statement.is("REPORT") && !builder_.is_world())
    statement.name.refuse("the report editor is not supported; --json has the report's figures.");
  if (!statement.label.empty() &&
      !command_labels_.emplace(instruction.label, program_.commands.size()).second)
    statement.label.refuse("this label is already on another control statement.");
  if (instruction.verb == Verb::jump) return read_flow(statement);
  if (statement.is("INITIAL")) return read_initial(statement);
  if (!read_shared(instruction, statement))
    read_operands(instruction, statement.keyword->operands, operands_of(statement, statement.rest));
  emit(instruction);
}

/// What is both a control statement and, with a B before it, a block. False for anything else.
bool Compiler::read_shared(Instruction& instruction, const Statement& statement) {
  if (instruction.verb == Verb::put || instruction.verb == Verb::get) {
    read_input_output(instruction, statement);
  } else if (statement.keyword->name.ends_with("LET")) {
    read_let(instruction, statement.operand_text(), statement);
  } else if (instruction.verb == Verb::close && (!builder_.is_world() || statement.is("BCLOSE"))) {
    instruction.target = file_labelled(statement.operand_text());
  } else if (instruction.verb == Verb::reset || instruction.verb == Verb::clear) {
    read_reset(instruction, statement);
  } else if (instruction.verb == Verb::rmult) {
    for (const Field& seed : operands_of(statement, statement.rest))
      instruction.items.push_back({seed.empty() ? none : builder_.expression(seed)});
  } else {
    return false;
  }
  return true;
}

void Compiler::read_let(Instruction& instruction, const Field& text, const Statement& statement) {
  const std::size_t equals = text.text.find('=');
  if (equals == std::string::npos)
    text.refuse("an assignment such as &N=1, without blanks, is expected.");
  const Field target = text.part(0, equals);
  const Field value = text.part(equals + 1);
  instruction.operands[A] = builder_.assignable(target);
  const bool names_constant = statement.is("LET") && nests_.empty() && target.text[0] == '&';
  const Id tuned = names_constant ? tunable(target.part(1).word(), value, statement) : none;
  instruction.operands[B] = tuned != none ? tuned : builder_.expression(value);
}

Id Compiler::command_labelled(const Field& label) {
  return command_mentions_.emplace_back(builder_.constant(Number()), label).first;
}

/// DO, IF and GOTO become jumps, which are taken unless operand A holds.
void Compiler::read_flow(const Statement& statement) {
  std::vector<Instruction>& commands = program_.commands;
  const text::Place& place = statement.name.place;
  const auto position = [&] { return static_cast<Id>(commands.size()); };
  const auto jump_unless = [&](Id condition) {
    emit(blank(statement)).operands[A] = condition;
    return position() - 1;
  };
  const auto let = [&](Id target, Id value) {
    Instruction& assignment = emit(blank(statement));
    assignment.verb = Verb::let;
    assignment.operands[A] = target;
    assignment.operands[B] = value;
  };
  if (statement.is("GOTO")) {
    const Id label = command_labelled(statement.operand_text());
    emit(blank(statement)).operands[B] = label;
    return;
  }
  if (statement.is("IF")) {
    nests_.push_back({&statement, jump_unless(none)});
    commands.back().operands[A] = builder_.expression(statement.operand_text());
    return;
  }
  if (statement.is("DO")) {
    nests_.push_back({&statement, none});
    const Fields fields = operands_of(statement, statement.rest);
    if (fields.size() < 2 || fields.size() > 3) fields[0].refuse("write a loop as DO &I=1,10.");
    Instruction first;
    read_let(first, fields[0], statement);
    const Id counter = first.operands[A];
    const Id step =
        fields.size() > 2 ? builder_.expression(fields[2]) : builder_.constant(Number(1));
    const Id left =
        builder_.operation(Op::subtract, {builder_.expression(fields[1]), counter}, place);
    const Id ahead = builder_.operation(Op::multiply, {left, step}, place);
    let(counter, first.operands[B]);
    const Id goes_on =
        builder_.operation(Op::greater_or_equal, {ahead, builder_.constant(Number())}, place);
    nests_.back() = {&statement, jump_unless(goes_on), {}, counter, step};
    return;
  }

  const std::string_view opener = statement.is("ENDDO") ? "DO" : "IF";
  if (nests_.empty() || !nests_.back().opener->is(opener))
    statement.name.refuse(fmt::format("this {} has no {}.", statement.keyword->name, opener));
  Nest& nest = nests_.back();
  if (statement.is("ENDDO") && nest.test != none) {
    let(nest.counter, builder_.operation(Op::add, {nest.counter, nest.step}, place));
    emit(blank(statement)).target = nest.test;
  } else if (statement.keyword->name.starts_with("ELSE")) {
    if (nest.test == none) statement.name.refuse("this comes after the ELSE.");
    nest.exits.push_back(jump_unless(none));
  }
  if (nest.test != none) commands[std::exchange(nest.test, none)].target = position();
  if (statement.is("ELSEIF"))
    nest.test = jump_unless(builder_.expression(statement.operand_text()));
  if (statement.keyword->name.starts_with("ELSE")) return;
  for (const Id exit : nest.exits) commands[exit].target = position();
  nests_.pop_back();
}

/// An attribute such as X$A, or a range such as X1-X5.
std::vector<Id> Compiler::attribute_range(const Field& field) {
  constexpr std::int64_t longest = 10'000;
  std::vector<Id> found;
  for (const Field& end : field.split("-")) {
    found.push_back(builder_.expression(end));
    const Node& node = program_.nodes[found.back()];
    if (node.op != Op::attribute || node.kind == Kind::system)
      end.refuse(fmt::format("an entity such as X$TOTAL or S1 is expected, not {}.", end.quoted()));
  }
  if (found.size() == 1) return found;
  const auto entity_at = [&](Id node) { return program_.nodes[program_.nodes[node].operands[0]]; };
  const auto number_at = [&](Id node) {
    const Node entity = entity_at(node);
    const auto number =
        entity.operands.empty() ? std::nullopt : builder_.constant_in(entity.operands[0]);
    return number && number->is_integer() ? std::max<std::int64_t>(number->truncated(), 0) : 0;
  };
  const std::int64_t first = found.empty() ? 0 : number_at(found.front());
  const std::int64_t last = found.empty() ? 0 : number_at(found.back());
  if (found.size() != 2 || first == 0 || last < first || last - first > longest ||
      entity_at(found[0]).kind == Kind::matrix)
    field.refuse(fmt::format("a range needs numbers, at most {} apart, as in X1-X5.", longest));
  const Node model = entity_at(found[0]);
  found.clear();
  for (std::int64_t i = 0; i <= last - first; ++i) {
    found.push_back(builder_.attribute_of(builder_.entity_of(
        model.kind, builder_.constant(Number(first + i)), field.place, model.width)));
  }
  return found;
}

void Compiler::read_initial(const Statement& statement) {
  const Field all = statement.operand_text();
  if (all.empty()) statement.name.refuse("INITIAL needs an operand.");
  for (const Field& entry : all.split("/")) {
    Fields fields =
        entry.text == all.text ? operands_of(statement, statement.rest) : entry.split(",");
    if (fields.empty()) continue;
    if (fields.size() > 2)
      fields[2].refuse("INITIAL takes an entity and a value; / parts several.");
    std::vector<Item> loops;
    take_ranges(fields[0], loops);
    const Field& target = fields[0];
    const Field value = fields.size() > 1 ? fields[1] : Field{"1", target.place};
    const std::string name = target.part(target.text.find_first_of("$(") + 1).word();
    const bool is_named =
        fields.size() > 1 && target.word().starts_with('X') && name != target.word();
    Instruction instruction = blank(statement);
    Id& given = instruction.operands[B];
    if (is_named) given = tunable(name.substr(0, name.find(')')), value, statement);
    if (given == none)
      given = value.word() == "UNSPECIFIED" ? builder_.constant(Number())
                                            : builder_.expression(value, false);
    if (const Symbol* known = builder_.find_symbol(target.word());
        known != nullptr && known->definitions.contains(Kind::matrix)) {
      instruction.verb = Verb::fill;
      instruction.operands[A] = builder_.entity(Kind::matrix, target);
      emit(instruction);
      continue;
    }
    for (const Id node : attribute_range(target)) {
      const Node& found = program_.nodes[node];
      instruction.operands[A] = node;
      if (found.kind == Kind::logic) {
        instruction.verb = Verb::logic;
        instruction.operands[A] = found.operands[0];
        instruction.mode = value.text == "0" ? Word::reset : Word::set;
      } else if (found.kind != Kind::savevalue && found.kind != Kind::matrix) {
        target.refuse("INITIAL sets savevalues, matrices and logic switches.");
      }
      emit(repeated(instruction, loops));
    }
  }
}

void Compiler::read_reset(Instruction& instruction, const Statement& statement) {
  for (const Field& field : operands_of(statement, statement.rest)) {
    const Word word = word_named(field.word());
    if (statement.is("CLEAR") && (word == Word::on || word == Word::off)) {
      instruction.mode = word;
      continue;
    }
    // A whole matrix is named without subscripts.
    const bool is_matrix = field.word().starts_with('M') && field.text.find('(') == field.text.npos;
    for (const Id node :
         attribute_range(is_matrix ? Field{field.text + "(1,1)", field.place} : field))
      instruction.items.push_back({program_.nodes[node].operands[0]});
  }
}

}  // namespace exadevs::gpss
