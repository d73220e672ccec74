#include <exadevs/gpss/detail/read/compiler.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace exadevs::gpss {

Instruction Compiler::block(const Statement& statement) {
  Instruction block = blank(statement);
  if (read_shared(block, statement)) return block;
  const AttributeName* condition = nullptr;
  Fields fields = operands_of(statement, read_mode(block, statement, condition));
  std::vector<Item> loops;
  if (block.verb == Verb::let || block.name.ends_with("AVAIL")) {
    const std::size_t naming = block.name == "MSAVEVALUE" ? 3 : 1;
    for (std::size_t i = 0; i < std::min(naming, fields.size()); ++i) take_ranges(fields[i], loops);
  }
  auto& operands = block.operands;
  switch (block.verb) {
      // clang-format off
    case Verb::generate: case Verb::advance: read_time(block, fields); break;
    case Verb::transfer: read_transfer(block, fields); break;
    case Verb::let: read_assignment(block, fields); break;
    case Verb::select: case Verb::count: read_search(block, fields, condition); break;
    case Verb::open: read_open(block, fields); break;
      // clang-format on
    case Verb::test:
      read_operands(block, statement.keyword->operands, fields);
      operands[A] = builder_.operation(block.relation, {operands[A], operands[B]}, block.place);
      operands[B] = operands[C];
      break;
    case Verb::gate:
      operands[A] =
          builder_.attribute_of(builder_.entity(condition->kind, fields[0]), condition->attribute);
      if (condition->is_negated)
        operands[A] = builder_.operation(Op::opposite, {operands[A]}, block.place);
      fields[0].text.clear();
      read_operands(block, "k b", fields);
      break;
    default:
      if (block.verb == Verb::split) drop_parameter_counts(fields, 3);
      read_operands(block, statement.keyword->operands, fields);
  }
  if (block.verb == Verb::index) {
    const Width width = program_
                            .nodes[program_.nodes[operands[A]].operands.empty()
                                       ? operands[A]
                                       : program_.nodes[operands[A]].operands[0]]
                            .width;
    operands[C] = builder_.parameter({"1", block.place},
                                     width == Width::half ? std::nullopt : std::optional(width));
  }
  if (block.verb == Verb::nothing)
    findings_.warn(block.place, block.name + " only counts its transactions; use --trace FILE.");
  if (block.verb == Verb::funavail && ((block.words[E] == Word::re && !block.has(F)) ||
                                       (block.words[G] == Word::re && !block.has(H))))
    statement.name.refuse("RE needs a block for the transactions that it removes.");
  program_.preempts |= block.verb == Verb::preempt;
  const bool is_gate = block.verb == Verb::test || block.verb == Verb::gate;
  block.may_refuse = block.verb == Verb::seize || block.verb == Verb::preempt ||
                     block.verb == Verb::enter || block.verb == Verb::execute ||
                     (is_gate && !block.has(B));
  return repeated(std::move(block), loops);
}

/// Reads the word between the keyword and the operands, and returns what follows it.
Field Compiler::read_mode(Instruction& block, const Statement& statement,
                          const AttributeName*& condition) {
  const Verb verb = block.verb;
  const bool searches = verb == Verb::select || verb == Verb::count;
  const bool is_optional =
      verb == Verb::unlink || verb == Verb::scan || verb == Verb::alter || verb == Verb::remove;
  std::vector<std::string> choices;
  if (verb == Verb::gate || searches) choices = condition_names();
  if (verb == Verb::test || searches || is_optional)
    choices.insert(choices.begin(), {"E", "NE", "L", "LE", "G", "GE"});
  if (verb == Verb::select || (is_optional && verb != Verb::unlink))
    choices.insert(choices.begin(), {"MIN", "MAX"});
  if (verb == Verb::logic) choices = {"S", "R", "I", "C"};
  if (choices.empty()) return statement.rest;

  Field rest = statement.rest;
  const Field word = rest.take_word();
  const bool is_known = std::count(choices.begin(), choices.end(), word.word()) != 0;
  block.relation = Op::equal;
  const Field after = rest.trimmed();
  if (is_optional && (!is_known || after.empty() || after.text.find_first_of(",;") == 0))
    return statement.rest;
  if (!is_known) {
    word.refuse(fmt::format("{} needs a word such as {} before its operands.{}", block.name,
                            choices.front(), text::suggestion(word.word(), choices)));
  }
  if (relation_named(word.word()) != Op::constant) block.relation = relation_named(word.word());
  if (verb == Verb::gate || searches) condition = find_condition(word.word());
  if (condition == nullptr) block.mode = word_named(word.word());
  return rest.part(rest.text.starts_with(',') ? 1 : 0).trimmed();
}

/// Such as 2PH, which reserve memory in the original tools.
void Compiler::drop_parameter_counts(Fields& fields, std::size_t kept) {
  for (; fields.size() > kept; fields.pop_back()) {
    const std::string word = fields.back().word();
    const std::string suffix =
        word.substr(std::min(word.find_first_not_of("0123456789"), word.size()));
    const auto width = suffix == "F" ? Width::full : width_in({suffix, {}}, Kind::parameter);
    if (width) builder_.parameter_widths.insert(*width);
    if (!width && !suffix.empty() && suffix != "H")
      fields.back().refuse("only a count of parameters, such as 2PH, can stand here.");
  }
}

void Compiler::read_time(Instruction& block, Fields fields) {
  const bool generates = block.verb == Verb::generate;
  if (generates) drop_parameter_counts(fields, 5);
  read_operands(block, generates ? "n n n n n" : "n n", fields);
  if (block.has(B) && program_.nodes[block.operands[B]].kind == Kind::function &&
      !fields[B].text.starts_with('('))
    block.words[B] = Word::modifier;
  const auto mean = block.has(A) ? builder_.constant_in(block.operands[A]) : Number();
  const auto spread = block.has(B) ? builder_.constant_in(block.operands[B]) : Number();
  if (!mean || !spread || mean->is_text() || spread->is_text()) return;
  const double half = spread->to_double();
  const double middle = mean->to_double();
  if (half < 0 || half > middle || program_.dialect == Dialect::v) return;
  if (half == 0) {
    block.delay = mean->to_time();
  } else if (std::isfinite(2 * middle)) {
    block.spread = {middle - half, 2 * half};
  }
}

void Compiler::read_transfer(Instruction& block, Fields fields) {
  if (fields.size() == 1) {
    fields[0].refuse(fmt::format("TRANSFER needs a block to go to. Did you mean 'TRANSFER ,{}'?",
                                 fields[0].text));
  }
  const Field mode = fields[0];
  const auto width = width_in(mode, Kind::parameter);
  const Word word = width ? Word::p : word_named(mode.word());
  static const std::map<Word, std::string_view> forms{
      {Word::both, "k b b"}, {Word::all, "k b b n"}, {Word::pick, "k B B"}, {Word::fn, "k k v"},
      {Word::p, "k k v"},    {Word::sbr, "k B P"},   {Word::sim, "k b B"}};
  if (forms.contains(word)) {
    block.words[A] = word;
    fields[0].text.clear();
    const bool names_function = word == Word::fn && !fields[1].word().starts_with("FN$");
    if (word == Word::fn || word == Word::p) {
      block.operands[B] = word == Word::p ? builder_.parameter(fields[1], width)
                          : names_function
                              ? builder_.attribute_of(builder_.entity(Kind::function, fields[1]))
                              : builder_.expression(fields[1]);
      fields[1].text.clear();
    }
    return read_operands(block, forms.at(word), fields);
  }
  // A point before an attribute means so many thousandths.
  const bool is_per_mille = mode.text.starts_with('.') && !is_digit(mode.text[1]);
  if (is_per_mille) fields[0] = mode.part(1);
  read_operands(block, mode.empty() ? "k B" : "n b b", fields);
  if (is_per_mille) {
    block.operands[A] = builder_.operation(
        Op::divide, {block.operands[A], builder_.constant(Number(1000))}, mode.place);
  }
}

/// ASSIGN, SAVEVALUE and MSAVEVALUE.
void Compiler::read_assignment(Instruction& block, Fields fields) {
  const Kind kind = block.name == "ASSIGN"      ? Kind::parameter
                    : block.name == "SAVEVALUE" ? Kind::savevalue
                                                : Kind::matrix;
  const std::size_t value = kind == Kind::matrix ? D : B;
  std::optional<Width> width;
  if (fields.size() > value + 1 && (width = width_in(fields.back(), kind))) fields.pop_back();
  Field target = std::exchange(fields[0], {});
  if (target.text.ends_with('+') || target.text.ends_with('-')) {
    block.mode = target.text.back() == '+' ? Word::plus : Word::minus;
    target.text.pop_back();
  }
  const bool is_modified = kind == Kind::parameter && fields.size() > C && !fields[C].empty();
  const Id modifier = !is_modified ? none
                      : fields[C].word().starts_with("FN$")
                          ? builder_.expression(fields[C])
                          : builder_.attribute_of(builder_.entity(Kind::function, fields[C]));
  if (is_modified) fields[C].text.clear();
  read_operands(block,
                kind == Kind::matrix      ? "k N N V"
                : kind == Kind::parameter ? "k V k"
                                          : "k V",
                fields);

  auto& operands = block.operands;
  operands[A] =
      kind == Kind::parameter
          ? builder_.parameter(target, width)
          : builder_.attribute_of(
                builder_.entity(kind, target, width.value_or(Width::full)), Attribute::value,
                kind == Kind::matrix ? std::vector{operands[B], operands[C]} : std::vector<Id>());
  operands[B] = is_modified ? builder_.operation(Op::multiply, {operands[B], modifier}, block.place)
                            : operands[value];
}

/// SELECT and COUNT. A condition is an attribute that is compared with 0.
void Compiler::read_search(Instruction& block, Fields fields, const AttributeName* condition) {
  fields.resize(std::max<std::size_t>(fields.size(), E + 1), {"", block.place});
  const AttributeName* const tested =
      condition != nullptr ? condition : find_attribute(fields[E].word());
  if (tested == nullptr || tested->kind == Kind::system || tested->kind == Kind::matrix)
    fields[E].refuse(block.name + " needs a class of attribute, such as Q, as its E operand.");
  if (condition == nullptr && tested->is_negated)
    fields[E].refuse(fmt::format("write this as {} {}.", block.name, tested->name));
  fields[E].text.clear();
  const bool compares = condition == nullptr && block.mode == Word::absent;
  read_operands(
      block,
      fmt::format("P N N {} k{}", compares ? 'V' : 'k', block.verb == Verb::select ? " b" : ""),
      fields);
  if (condition != nullptr) block.relation = condition->is_negated ? Op::equal : Op::unequal;
  const Width width = builder_.is_world() ? Width::full : tested->width.value_or(Width::half);
  block.operands[E] = builder_.attribute_of(
      builder_.add({.op = Op::entity, .kind = tested->kind, .width = width}), tested->attribute);
}

}  // namespace exadevs::gpss
