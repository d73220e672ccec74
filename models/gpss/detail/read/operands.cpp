#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/compiler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

std::vector<Field> forms_in(std::string_view form) {
  return Field{std::string(form), {}}.split(" ");
}

}  // namespace

/// Where every operand is optional, what follows the keyword may be a comment already.
bool Compiler::is_comment(const Statement& statement, const Field& rest) {
  const std::string_view form = statement.keyword->operands;
  if (form.empty() || rest.text.starts_with("* ")) return true;
  if (is_capital(form[0]) || statement.keyword->verb == Verb::generate) return false;
  Field after = rest;
  const std::string first = after.take_word().word();
  const Symbol* const known = builder_.find_symbol(first);
  const bool is_prose = is_name(first) && std::none_of(first.begin(), first.end(), is_digit) &&
                        (after.empty() || is_blank(after.text[0])) && first != "PR" &&
                        word_named(first) != Word::off &&
                        (known == nullptr || (!known->constant && known->global == none));
  const bool takes_names = statement.is("ADVANCE") || statement.is("MARK");
  const bool is_remote = statement.is_rest_remote && !builder_.is_world();
  const Field more = rest.part(end_of_operands(rest.text)).trimmed();
  const bool is_alone = more.empty() || more.text[0] == ';';
  if (is_prose) return is_remote || (!takes_names && !(builder_.is_world() && is_alone));
  if (!is_remote || is_alone || statement.keyword->verb == Verb::put) return false;
  findings_.warn(rest.place, "this is a comment, as operands must begin by column 25.");
  return true;
}

Compiler::Fields Compiler::operands_of(const Statement& statement, const Field& rest) {
  const std::vector<Field> forms = forms_in(statement.keyword->operands);
  const auto needed = static_cast<std::size_t>(std::count_if(
      forms.begin(), forms.end(), [](const Field& form) { return is_capital(form.text[0]); }));
  if (needed == 0 && is_comment(statement, rest)) return {};
  Fields fields;
  for (Field left = rest;;) {
    const std::size_t end = end_of_operands(left.text);
    const Fields more = left.part(0, end).trimmed().split(",");
    fields.insert(fields.end(), more.begin(), more.end());
    left = left.part(end).trimmed();
    if (left.empty() || left.text[0] == ';' || left.text[0] == '*') break;
    const bool is_arithmetic =
        left.text.find_first_of("+-/#@^") == 0 && left.text.size() > 1 &&
        left.text.find_first_not_of(" 0123456789.+-/#@^") >= left.text.find(';');
    if (is_arithmetic)
      findings_.warn(left.place, "after a blank this is a comment. Put an expression in brackets.");
    // GPSS World also takes blanks between operands.
    const Field word = left.part(0, end_of_operands(left.text));
    const Field after = left.part(word.text.size()).trimmed();
    const Symbol* const known = builder_.find_symbol(word.word());
    const bool is_last = after.empty() || after.text[0] == ';';
    const bool is_number = word.text.find_first_not_of("0123456789.") == word.text.npos;
    const bool is_label = known != nullptr && known->block != none;
    const bool takes_label = statement.is("TRANSFER") || statement.is("TEST") ||
                             statement.is("GATE") || statement.is("SPLIT");
    if (!builder_.is_world() || is_arithmetic ||
        !(fields.size() < needed || (is_last && (is_number || (is_label && takes_label)))))
      break;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  if (fields.empty() && needed != 0)
    statement.name.refuse(fmt::format("{} needs an operand.", statement.keyword->name));
  return fields;
}

void Compiler::read_operands(Instruction& instruction, std::string_view form,
                             const Fields& fields) {
  const std::vector<Field> forms = forms_in(form);
  if (fields.size() > forms.size()) {
    fields[forms.size()].refuse(fmt::format("{} takes at most {} operand{} here.", instruction.name,
                                            forms.size(), forms.size() == 1 ? "" : "s"));
  }
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const char type = forms[i].text[0];
    const char letter = static_cast<char>('A' + i);
    if (i >= fields.size() || fields[i].empty()) {
      if (!is_capital(type)) continue;
      throw Fault(instruction.place,
                  fmt::format("{} needs its {} operand.", instruction.name, letter));
    }
    std::string allowed;
    for (const Field& word : forms[i].part(2).split(":")) {
      if (word.text == fields[i].word()) instruction.words[i] = word_named(word.text);
      allowed += (allowed.empty() ? "" : " or ") + word.text;
    }
    if (instruction.words[i] != Word::absent) continue;
    if (type == 'k') {
      fields[i].refuse(fmt::format("the {} operand of {} can only be {}; {} is not supported.",
                                   letter, instruction.name, allowed.empty() ? "empty" : allowed,
                                   fields[i].quoted()));
    }
    instruction.operands[i] = read_operand(static_cast<char>(type | ' '), fields[i]);
  }
}

Id Compiler::read_operand(char type, const Field& field) {
  static const std::map<char, Kind> kinds{
      {'b', Kind::block}, {'f', Kind::facility}, {'s', Kind::storage}, {'q', Kind::queue},
      {'c', Kind::chain}, {'l', Kind::logic},    {'t', Kind::table},   {'g', Kind::group}};
  if (kinds.contains(type)) return builder_.entity(kinds.at(type), field);
  if (type == 'n' || type == 'v') return builder_.expression(field, type == 'n');
  if (type == 'a') {
    const std::string word = field.word();
    const std::size_t letters = std::min(word.find_first_of("0123456789$(*"), word.size());
    const AttributeName* const system = find_attribute(word);
    if ((letters < word.size() && find_attribute(word.substr(0, letters)) != nullptr) ||
        (system != nullptr && system->kind == Kind::system))
      return builder_.expression(field);
  }
  return builder_.parameter(field);
}

/// That of a VARIABLE or an EQU, in which GPSS World allows blanks.
Id Compiler::open_expression(const Statement& statement, Arithmetic arithmetic) {
  const Field after = statement.rest.part(end_of_operands(statement.rest.text)).trimmed();
  const bool is_spaced = after.text.find_first_of("+-*/") == 0 && is_blank(after.text[1]) &&
                         after.text.find_first_of("0123456789$&(") != after.text.npos;
  if (!builder_.is_world() && !is_spaced)
    return builder_.expression(statement.operand_text(), true, arithmetic);
  Field rest = statement.rest;
  const Id node = builder_.leading_expression(rest, arithmetic);
  if (rest.empty() || is_blank(rest.text[0]) || rest.text[0] == ';') return node;
  rest.refuse(fmt::format("{} is not expected here.", rest.quoted()));
}

/// Outside GPSS World, puts a counter in the place of each range such as 1-3, and adds its loop.
void Compiler::take_ranges(Field& field, std::vector<Item>& loops) {
  std::string& text = field.text;
  for (std::size_t first = 0; !builder_.is_world() && first < text.size(); ++first) {
    if (first != 0 && text[first - 1] != '(' && text[first - 1] != ',') continue;
    const std::size_t dash = std::min(text.find_first_not_of("0123456789", first), text.size());
    if (dash == first || text[dash] != '-' || !is_digit(text[dash + 1])) continue;
    const std::size_t end = std::min(text.find_first_not_of("0123456789", dash + 1), text.size());
    const Id low = builder_.expression(field.part(first, dash - first));
    const Id high = builder_.expression(field.part(dash + 1, end - dash - 1));
    // As a difference it would be below 1, and so no entity's number.
    const bool goes_on = (text[end] == '+' || text[end] == '-') && end + 1 < text.size();
    if (goes_on || compare(program_.nodes[low].value, program_.nodes[high].value) > 0) continue;
    if (loops.size() > limits::nesting) field.refuse("this has too many ranges.");
    const std::string counter = fmt::format("&_RANGE{}", program_.globals.size());
    loops.push_back({builder_.global(builder_.add_global(counter, Global::Type::local)),
                     {low, high, none},
                     {Item()}});
    text.replace(first, end - first, counter);
  }
}

/// The instruction, carried out for all values of the loops' counters.
Instruction Compiler::repeated(Instruction instruction, const std::vector<Item>& loops) {
  if (loops.empty()) return instruction;
  program_.steps.push_back(instruction);
  instruction.verb = Verb::repeat;
  instruction.target = static_cast<Id>(program_.steps.size() - 1);
  instruction.items = {Item()};
  for (Item loop : loops) {
    loop.body = std::move(instruction.items);
    instruction.items = {std::move(loop)};
  }
  return instruction;
}

/// Of a word such as PH, XL, MX or a plain H.
std::optional<Width> Compiler::width_in(const Field& field, Kind kind) const {
  const std::string word = field.word();
  if (kind != Kind::parameter && (word == "H" || word == "MB"))
    return word == "H" ? Width::half : Width::byte;
  if (kind == Kind::matrix && word == "X") return Width::full;
  const AttributeName* const found = find_attribute(word);
  return found != nullptr && found->kind == kind ? found->width : std::nullopt;
}

}  // namespace exadevs::gpss
