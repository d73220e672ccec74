#pragma once

#include <exadevs/gpss/detail/program.hpp>

#include <string_view>

// The keywords of the language.
namespace exadevs::gpss {

struct Keyword {
  enum class Sort : std::uint8_t {
    block,
    command,
    definition,   ///< a command whose label names what it defines
    declaration,  ///< takes effect as the program is read
    procedure,    ///< the lines that follow are in PLUS
    listing,      ///< concerns only the listing or the memory of the original tools
    unsupported,
  };

  std::string_view name;
  Sort sort = Sort::block;
  Verb verb = Verb::nothing;
  /// A letter for each operand, a capital if it is required, and then its keywords after colons:
  /// n a number, v any value, p a parameter, a an attribute or a parameter, k only a keyword,
  /// b a block, or f s q c l t g the entity with that initial. If unsupported, what to do instead.
  std::string_view operands = {};
  /// The dialect that alone has it.
  std::optional<Dialect> dialect = {};
};

const Keyword* find_keyword(std::string_view name);
/// The one that GPSS/H, which looks at four letters or as many as settle it, takes the word for.
const Keyword* find_abbreviated(std::string_view word);
std::vector<std::string> keyword_names();

struct AttributeName {
  std::string_view name;
  Kind kind;
  Attribute attribute = Attribute::value;
  bool is_negated = false;
  /// Empty for P, whose width the rest of the program settles.
  std::optional<Width> width = Width::full;
};

const AttributeName* find_attribute(std::string_view name);
/// The logical attribute that a GATE, a SELECT or a COUNT tests, such as NU.
const AttributeName* find_condition(std::string_view name);
std::vector<std::string> condition_names();

/// Of E, NE, L, LE, G or GE; otherwise Op::constant.
Op relation_named(std::string_view name);
Word word_named(std::string_view name);

}  // namespace exadevs::gpss
