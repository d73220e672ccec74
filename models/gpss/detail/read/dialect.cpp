#include <exadevs/gpss/detail/read/statements.hpp>
#include <exadevs/gpss/detail/run/library.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

/// Keeps the first of the strongest signs.
struct Evidence {
  int strength = 0;
  Dialect dialect = Dialect::world;
  std::string reason = "nothing in it points to another";

  void add(int weight, Dialect pointed, const Statement& statement, const std::string& what) {
    if (weight > strength)
      *this = {weight, pointed, fmt::format("line {} has {}", statement.name.place.line, what)};
  }
};

constexpr int hint = 1;
constexpr int habit = 2;
constexpr int card_deck = 3;
constexpr int layout = 4;
constexpr int proof = 5;

/// Such as PH3, 2PF or XL$, which GPSS World does not have.
bool has_width(std::string word, bool is_before_name) {
  if (std::erase_if(word, is_digit) == 0 && !is_before_name) return false;
  const AttributeName* const found = find_attribute(word);
  return found != nullptr && (word == "PF" || found->width.value_or(Width::full) != Width::full);
}

void weigh_operands(const Statement& statement, Evidence& evidence) {
  for (Field rest = statement.operand_text(); !rest.empty();) {
    const char first = rest.text[0];
    if (first == '&' && is_letter(rest.text[1]) && !statement.is("BVARIABLE"))
      evidence.add(layout, Dialect::h, statement, "an ampervariable");
    if (first == '#') evidence.add(proof, Dialect::world, statement, "# for a product");
    if (first == '"' || first == '$' || first == '\'') {
      rest = rest.part(first == '$' ? 1 : std::min(rest.text.find(first, 1), rest.text.size()) + 1);
      if (first == '$') rest.take_word();
      continue;
    }
    const std::string word = rest.take_word().word();
    if (word.empty()) rest = rest.part(1);
    if (is_card_constant(word) &&
        (statement.is("TEST") || statement.is("ASSIGN") || statement.is("VARIABLE")) &&
        statement.name.place.column == 8)
      evidence.add(card_deck, Dialect::v, statement, "the constant " + word);
    if (word == "XID1" || word.starts_with("FRN"))
      evidence.add(layout, Dialect::h, statement, word);
    if (has_width(word, rest.text.starts_with('$')))
      evidence.add(habit, Dialect::h, statement, word);
    if (!rest.trimmed().text.starts_with('(')) continue;
    if (const AttributeName* found = find_attribute(word); found != nullptr)
      evidence.add(proof, Dialect::h, statement, word + "(...)");
    for (const Variate& variate : variates()) {
      if (variate.name == word)
        evidence.add(proof, word.starts_with("RV") ? Dialect::h : Dialect::world, statement, word);
    }
  }
}

}  // namespace

std::pair<Dialect, std::string> detect_dialect(const Listing& listing) {
  if (listing.is_container) return {Dialect::world, "GPSS World saved the file"};
  Evidence evidence;
  for (const Statement& statement : listing.statements) {
    const std::string name(statement.keyword->name);
    if (!name.starts_with(statement.name.word())) continue;
    if (const auto only = statement.keyword->dialect)
      evidence.add(*only == Dialect::v ? card_deck : proof, *only, statement, name);
    if (!statement.number.empty()) evidence.add(layout, Dialect::world, statement, "a line number");
    if (statement.name.place.column == 1 && statement.keyword->sort == Keyword::Sort::block)
      evidence.add(layout, Dialect::world, statement, "a block in column 1");
    if (name == "SIMULATE" || name == "REALLOCATE")
      evidence.add(habit, Dialect::h, statement, name);
    if (name == "END" && listing.text.find(';') == listing.text.npos)
      evidence.add(hint, Dialect::h, statement, name);
    if (!statement.keyword->operands.empty() && !statement.is_rest_remote)
      weigh_operands(statement, evidence);
  }
  return {evidence.dialect, evidence.reason};
}

}  // namespace exadevs::gpss
