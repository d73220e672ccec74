#include <exadevs/gpss/detail/read/compiler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

Kind kind_lettered(const Field& letter) {
  static const std::map<std::string, Kind> kinds{
      {"F", Kind::facility}, {"S", Kind::storage}, {"Q", Kind::queue}, {"L", Kind::logic},
      {"C", Kind::chain},    {"T", Kind::table},   {"G", Kind::group}};
  if (!kinds.contains(letter.word()))
    letter.refuse("the kind of entity is expected here: F, S, Q, L, C, T or G.");
  return kinds.at(letter.word());
}

}  // namespace

Kind kind_defined_by(const Keyword& keyword) {
  if (keyword.verb == Verb::storage) return Kind::storage;
  if (keyword.verb == Verb::matrix) return Kind::matrix;
  if (keyword.verb != Verb::define) return Kind::table;
  return keyword.name == "FUNCTION"    ? Kind::function
         : keyword.name == "BVARIABLE" ? Kind::boolean
                                       : Kind::variable;
}

void Compiler::define(const Statement& statement) {
  if (statement.label.empty()) {
    if (statement.is("STORAGE")) read_storages(statement);
    return;
  }
  Instruction instruction = blank(statement);
  const Kind kind = kind_defined_by(*statement.keyword);
  std::optional<Width> width = Width::full;
  Id& expression = instruction.operands[B];
  if (kind == Kind::function) {
    read_function(instruction, statement);
  } else if (kind == Kind::table) {
    read_table(instruction, operands_of(statement, statement.rest));
  } else if (kind == Kind::matrix) {
    Fields fields = operands_of(statement, statement.rest);
    if (!fields[0].empty() && !builder_.is_world() && !(width = width_in(fields[0], kind)))
      fields[0].refuse("the type of a matrix is MX, MH, MB or ML.");
    if (fields.size() > 3)
      fields[3].refuse("a matrix of more than two dimensions is not supported.");
    fields[0].text.clear();
    read_operands(instruction, "k N n", fields);
  } else if (kind == Kind::storage) {
    const Fields fields = operands_of(statement, statement.rest);
    if (fields.size() > 1) fields[1].refuse("STORAGE takes only the capacity.");
    expression = tunable(instruction.label, fields[0], statement);
    if (expression == none) expression = builder_.expression(fields[0]);
  } else if (kind == Kind::boolean) {
    expression = open_expression(statement, Arithmetic::logical);
  } else {
    const bool is_real = statement.is("FVARIABLE");
    const bool is_v = program_.dialect == Dialect::v;
    const Arithmetic arithmetic = is_real ? Arithmetic::real
                                  : is_v  ? Arithmetic::whole
                                          : Arithmetic::usual;
    expression = tunable(instruction.label, statement.operand_text(), statement);
    if (expression == none) expression = open_expression(statement, arithmetic);
    if (is_v || (!is_real && !builder_.is_world()))
      expression = builder_.operation(Op::truncate, {expression}, instruction.place);
  }
  instruction.operands[A] = builder_.entity(kind, statement.label, width);
  emit(instruction);
}

/// Such as STORAGE S(TELLERS),3/S1-S4,2.
void Compiler::read_storages(const Statement& statement) {
  if (statement.operand_text().text.find(',') == std::string::npos)
    statement.name.refuse("STORAGE needs a name before it, or a list such as S(TELLERS),3.");
  for (const Field& entry : statement.operand_text().split("/")) {
    const Fields fields = entry.split(",");
    if (fields.size() != 2) entry.refuse("a storage and its capacity, such as S1,3, are expected.");
    const std::string name = fields[0].part(2).word();
    const Id tuned = tunable(name.substr(0, name.find(')')), fields[1], statement);
    Instruction instruction = blank(statement);
    instruction.operands[B] = tuned != none ? tuned : builder_.expression(fields[1]);
    for (const Id node : attribute_range(fields[0])) {
      if (program_.nodes[node].kind != Kind::storage) fields[0].refuse("this is not a storage.");
      instruction.operands[A] = program_.nodes[node].operands[0];
      emit(instruction);
    }
    if (is_name(name.substr(0, name.find(')'))))
      builder_.symbol(name.substr(0, name.find(')'))).definitions.insert(Kind::storage);
  }
}

/// The operands move one place on, as A is to be the table.
void Compiler::read_table(Instruction& instruction, Fields fields) {
  const bool counts_differences = fields[0].text.size() > 1 && fields[0].text.ends_with('-');
  if (counts_differences) fields[0].text.pop_back();
  // A letter before the number of classes announces weights, which any table here takes.
  if (fields.size() > D && fields[D].word().find_first_of("AW") == 0 && !builder_.is_world() &&
      is_digit(fields[D].text[1]))
    fields[D] = fields[D].part(1);
  const bool is_rate = fields[0].word() == "RT";
  read_operands(instruction,
                instruction.verb == Verb::qtable ? "Q N N N"
                : is_rate                        ? "V:RT N N N N"
                                                 : "V:IA N N N",
                fields);
  if (counts_differences) instruction.words[A] = Word::difference;
  std::shift_right(instruction.operands.begin(), instruction.operands.end(), 1);
  std::shift_right(instruction.words.begin(), instruction.words.end(), 1);
}

void Compiler::read_function(Instruction& instruction, const Statement& statement) {
  const Fields fields = operands_of(statement, statement.rest);
  const std::string type = fields.size() >= 2 ? fields[1].word() : "";
  const bool names_entities = type.starts_with('S');
  if (type.size() < 2 || type.find_first_of("CDELMS") != 0 ||
      (fields.size() > 2) != names_entities || !std::all_of(type.begin() + 1, type.end(), is_digit))
    fields.back().refuse(
        "a FUNCTION needs an argument, and a type with a count, as in RN1,C24 or RN1,S3,Q.");
  if (statement.lines.empty()) fields[1].refuse("no points, such as 0.5,12, follow this FUNCTION.");
  const std::string count = std::to_string(statement.lines.size());
  if (type.substr(std::min(type.find_first_not_of('0', 1), type.size())) != count) {
    fields[1].refuse(fmt::format("this announces {} points, but {} follow. Did you mean '{}{}'?",
                                 type.substr(1), count, type[0], count));
  }
  Function function{type[0] == 'C'                     ? Function::Shape::continuous
                    : type[0] != 'L' && type[0] != 'M' ? Function::Shape::discrete
                                                       : Function::Shape::list,
                    builder_.expression(fields[0])};
  // As the argument of a function, RN is a fraction.
  if (Node& argument = program_.nodes[function.argument];
      argument.attribute == Attribute::per_mille)
    argument.attribute = Attribute::value;
  for (const Field& point : statement.lines) {
    const Fields pair = point.split(",");
    if (pair.size() != 2)
      point.refuse(fmt::format("{} is not a point such as 0.5,12.", point.quoted()));
    const auto x = function.shape == Function::Shape::list
                       ? Number(std::ssize(function.xs) + 1)
                       : builder_.constant_in(builder_.expression(pair[0]));
    if (!x || x->is_text() || (!function.xs.empty() && compare(*x, function.xs.back()) < 0))
      pair[0].refuse("the first values of a function's points must be numbers that do not fall.");
    function.xs.push_back(*x);
    function.bounds.push_back(x->to_double());
    function.ys.push_back(builder_.expression(pair[1], false));
    // After the type S come the kinds of entity that its values name.
    for (std::size_t i = 2; i < fields.size(); ++i)
      builder_.entity_of(kind_lettered(fields[i]), function.ys.back(), pair[1].place);
  }
  instruction.target = static_cast<Id>(program_.functions.size());
  program_.functions.push_back(std::move(function));
}

}  // namespace exadevs::gpss
