#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/builder.hpp>
#include <exadevs/gpss/detail/run/library.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

struct Infix {
  std::string_view text;
  Op op;
  int binding;
};

constexpr int relation_binding = 4;
constexpr int product_binding = 7;
constexpr int sign_binding = 8;

// Of two that begin alike, the longer comes first.
constexpr std::array infixes = std::to_array<Infix>({
    {"'OR'", Op::either, 1},
    {"OR", Op::either, 1},
    {"|", Op::either, 1},
    {"'AND'", Op::both, 2},
    {"AND", Op::both, 2},
    {"&", Op::both, 2},
    {"'E'", Op::equal, 4},
    {"'NE'", Op::unequal, 4},
    {"'L'", Op::less, 4},
    {"'G'", Op::greater, 4},
    {"'LE'", Op::less_or_equal, 4},
    {"'GE'", Op::greater_or_equal, 4},
    {"==", Op::equal, 4},
    {"=", Op::equal, 4},
    {"!=", Op::unequal, 4},
    {"/=", Op::unequal, 4},
    {"<>", Op::unequal, 4},
    {"<=", Op::less_or_equal, 4},
    {"<", Op::less, 4},
    {">=", Op::greater_or_equal, 4},
    {">", Op::greater, 4},
    {"+", Op::add, 5},
    {"-", Op::subtract, 5},
    {"@", Op::modulo, 6},
    {"**", Op::power, 9},
    {"^", Op::power, 9},
    {"*", Op::multiply, 7},
    {"#", Op::multiply, 7},
    {"/", Op::divide, 7},
    {"\\", Op::divide_whole, 7},
});

std::optional<Width> parameter_suffix(std::string_view word) {
  const AttributeName* const found = word.size() == 2 ? find_attribute(word) : nullptr;
  return found != nullptr && found->kind == Kind::parameter ? found->width : std::nullopt;
}

void require_count(const Field& called, const std::vector<Id>& given, std::size_t count) {
  if (given.size() == count) return;
  called.refuse(
      fmt::format("{} takes {} in its brackets, not {}.", called.word(), count, given.size()));
}

class ExpressionParser {
 public:
  ExpressionParser(Builder& builder, const Field& field, Arithmetic arithmetic = {})
      : builder_(builder), field_(field), arithmetic_(arithmetic) {}

  Id parse(int least_binding = 0) {
    const unsigned outer = depth_;
    deepen();
    Id left = signed_term();
    for (;;) {
      const std::size_t before = at_;
      const std::optional<Infix> infix = take_infix();
      if (!infix || infix->binding < least_binding) {
        at_ = before;
        depth_ = outer;
        return left;
      }
      deepen();
      const text::Place place = here().place;
      left = builder_.operation(infix->op, {left, parse(infix->binding + 1)}, place);
    }
  }

  /// The name of an entity goes before an attribute that is spelt alike, such as a label N1.
  Id entity_number(Kind kind) {
    const std::size_t start = at_;
    const Field word = take_word();
    const Symbol* const known = builder_.find_symbol(word.word());
    if (known != nullptr && (peek() == '\0' || peek() == ')' || peek() == ',') &&
        (kind == Kind::block ? known->block != none : known->definitions.contains(kind)))
      return builder_.name(word);
    at_ = start;
    return parse();
  }

  Id whole(Id node) {
    if (peek() != '\0') here().refuse(fmt::format("{} is not expected here.", here().quoted()));
    return node;
  }
  Field here() const { return field_.part(at_); }

 private:
  void deepen() {
    if (++depth_ > limits::nesting) here().refuse("this expression is too long or too deep.");
  }
  char next() const { return field_.text[at_]; }
  char peek() {
    while (is_blank(next())) ++at_;
    return next();
  }
  bool take(char c) { return peek() == c && (++at_, true); }
  void expect(char c) {
    if (!take(c)) here().refuse(fmt::format("'{}' is missing here.", c));
  }
  bool take_text(std::string_view text) {
    peek();
    if (folded(field_.text.substr(at_, text.size())) != text) return false;
    if (is_letter(text.back()) && is_letter(field_.text[at_ + text.size()])) return false;
    at_ += text.size();
    return true;
  }
  /// Before a blank and a value; otherwise it is a name, or has brackets.
  bool take_not() {
    const std::size_t start = at_;
    if (take_text("NOT") && is_blank(next()) && (is_letter(peek()) || is_digit(next())))
      return true;
    at_ = start;
    return false;
  }
  Field take_word() {
    peek();
    const std::size_t first = at_;
    while (is_letter(next()) || is_digit(next())) ++at_;
    return field_.part(first, at_ - first);
  }

  std::optional<Infix> take_infix() {
    if (peek() == '\0' || next() == ',' || next() == ')') return {};
    for (Infix infix : infixes) {
      if (!take_text(infix.text)) continue;
      if (builder_.is_world()) return infix;
      if (infix.op == Op::modulo) infix.binding = product_binding;
      if (infix.op == Op::divide && arithmetic_ != Arithmetic::real) infix.op = Op::divide_by_type;
      if (infix.binding == relation_binding && arithmetic_ == Arithmetic::logical &&
          infix.text[0] == '\'')
        infix.binding = sign_binding;
      return infix;
    }
    return {};
  }

  Id signed_term() {
    const text::Place place = here().place;
    if (take('+')) return parse(sign_binding);
    if (take('-')) return builder_.operation(Op::negate, {parse(sign_binding)}, place);
    if (take_text("'NOT'") || take_not())
      return builder_.operation(Op::opposite, {parse(sign_binding)}, place);
    const Id found = term();
    return arithmetic_ == Arithmetic::whole ? builder_.operation(Op::truncate, {found}, place)
                                            : found;
  }

  Id term() {
    const char first = peek();
    if (take('(')) {
      const Id inner = parse();
      expect(')');
      return inner;
    }
    if (is_digit(first) || first == '.') return number();
    if (first == '\'' || first == '"') return quotation();
    if (first == '&') return ampervariable();
    if (is_letter(first)) return named();
    const Field star = here();
    if (!take('*')) {
      star.refuse(first == '\0' || first == ';'
                      ? "a value is missing here."
                      : fmt::format("a value is expected, not {}.", star.quoted()));
    }
    if (is_letter(next()) || is_digit(next()) || next() == '$') return indirect();
    if (builder_.current_block == none) star.refuse("only in a block can * stand for its number.");
    return builder_.constant(Number(builder_.current_block + 1));
  }

  Id literal(const Field& digits) {
    try {
      return builder_.constant(Number::parse(digits.text));
    } catch (const RunError&) {
      digits.refuse(fmt::format("{} is not a number that can be used.", digits.quoted()));
    }
  }

  Id number() {
    const std::size_t first = at_;
    const std::string& text = field_.text;
    while (is_digit(next()) || next() == '.') ++at_;
    if (next() == 'e' || next() == 'E') {
      const std::size_t digits = at_ + (text[at_ + 1] == '-' || text[at_ + 1] == '+' ? 2 : 1);
      if (is_digit(text[digits]))
        at_ = std::min(text.find_first_not_of("0123456789", digits), text.size());
    }
    return literal(field_.part(first, at_ - first));
  }

  /// A quote inside it is written twice.
  Id quotation() {
    const Field whole = here();
    const char quote = next();
    std::string characters;
    for (++at_; next() != quote || field_.text[++at_] == quote; ++at_) {
      if (next() == '\0') whole.refuse("this text has no closing quote.");
      characters += next();
    }
    return builder_.text(characters);
  }

  std::vector<Id> arguments(char closer = ')') {
    std::vector<Id> found;
    do {
      found.push_back(parse());
    } while (take(','));
    expect(closer);
    return found;
  }

  Id ampervariable() {
    const Field start = here();
    ++at_;
    const std::string name = '&' + take_word().word();
    const Symbol* const known = builder_.find_symbol(name);
    if (known == nullptr || known->global == none) {
      const auto names =
          builder_.names_where([](const Symbol& each) { return each.global != none; });
      start.refuse(fmt::format("{} is not declared by INTEGER or REAL.{}", name,
                               text::suggestion(name, names)));
    }
    const Id index = known->global;
    const std::vector<Id> subscripts = next() == '(' && take('(') ? arguments() : std::vector<Id>();
    if (subscripts.size() > 1 || (subscripts.empty() && builder_.program.globals[index].size > 1))
      start.refuse(fmt::format("{} needs one subscript.", name));
    return builder_.global(index, subscripts);
  }

  Id named() {
    const Field word = take_word();
    const std::string name = word.word();
    const std::size_t end = at_;
    const bool is_called = peek() == '(';
    at_ = end;
    const Symbol* const known = builder_.find_symbol(name);
    if (known != nullptr && known->procedure != none && is_called)
      return procedure(word, known->procedure);
    if (next() == '[') return cell(word);
    if (known != nullptr && (known->constant || known->global != none) && next() != '$')
      return builder_.name(word);
    if (const std::optional<Id> found = attribute(word)) return *found;
    if (is_called) return call(word);
    if (next() == '$') word.refuse(fmt::format("there is no attribute {}.", word.quoted()));
    if (builder_.program.dialect == Dialect::v && known == nullptr && is_card_constant(name))
      return literal({name.substr(1), word.place});
    return builder_.name(word);
  }

  Id procedure(const Field& word, Id index) {
    expect('(');
    const std::vector<Id> given = take(')') ? std::vector<Id>() : arguments();
    require_count(word, given, builder_.program.procedures[index].arguments);
    return builder_.add({.op = Op::call, .slot = index, .operands = given});
  }

  /// Of a matrix, as PLUS writes it: COST[1,2].
  Id cell(const Field& word) {
    expect('[');
    const Id matrix = builder_.entity_of(Kind::matrix, builder_.name(word), word.place);
    const std::vector<Id> subscripts = arguments(']');
    if (subscripts.size() != 2) word.refuse("a matrix takes a row and a column.");
    return builder_.attribute_of(matrix, Attribute::value, subscripts);
  }

  /// After a star: the value of the parameter that follows.
  Id indirect() {
    const bool is_plain_name = take('$');
    const Field word = take_word();
    if (word.empty()) here().refuse("the number or the name of a parameter is missing here.");
    if (const std::optional<Id> found = is_plain_name ? std::nullopt : attribute(word))
      return *found;
    return builder_.parameter(word);
  }

  /// Such as Q1, Q$LINE, Q(LINE), Q*1, MX$COST(1,2) or MP3PL.
  std::optional<Id> attribute(const Field& word) {
    const std::string name = word.word();
    const AttributeName* found = find_attribute(name);
    if (found != nullptr && found->kind == Kind::system) {
      if (found->attribute == Attribute::family && !builder_.is_world()) return {};
      return builder_.add({.op = Op::attribute, .attribute = found->attribute});
    }
    const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
    const std::size_t suffix = std::min(name.find_first_not_of("0123456789", digits), name.size());
    found = find_attribute(name.substr(0, digits));
    if (found == nullptr || found->kind == Kind::system) return {};
    AttributeName named = *found;
    if (named.attribute == Attribute::matching && !builder_.is_world())
      named = {name, Kind::matrix, Attribute::value, false, Width::byte};
    if (suffix != name.size()) {
      named.width = parameter_suffix(name.substr(suffix));
      if (named.attribute != Attribute::since || !named.width) return {};
    }

    Id number = none;
    bool is_open = false;
    if (digits != name.size()) {
      number = literal({name.substr(digits, suffix - digits), word.place});
    } else if (next() == '$') {
      ++at_;
      const Field entity = take_word();
      if (entity.empty()) here().refuse("a name is missing after the $.");
      number = is_digit(entity.text[0]) ? literal(entity) : builder_.name(entity);
    } else if (next() == '*') {
      ++at_;
      deepen();
      number = indirect();
    } else if (next() == '(') {
      ++at_;
      number = entity_number(named.kind);
      is_open = named.kind == Kind::matrix && take(',');
      if (!is_open) expect(')');
    } else {
      return {};
    }
    for (const std::string_view width : {"PH", "PF", "PB", "PL"}) {
      if (named.attribute == Attribute::since &&
          (take_text(width) || take_text("$" + std::string(width))))
        named.width = parameter_suffix(width);
    }
    std::vector<Id> subscripts;
    if (named.kind == Kind::matrix) {
      if (!is_open) expect('(');
      subscripts = arguments();
      if (subscripts.size() != 2) word.refuse("a matrix takes a row and a column.");
    }
    const Id read =
        builder_.attribute_of(builder_.entity_of(named.kind, number, word.place, named.width),
                              named.attribute, subscripts);
    return named.is_negated ? builder_.operation(Op::opposite, {read}, word.place) : read;
  }

  Id call(const Field& word) {
    static const std::map<std::string, Op> simple{
        {"ABS", Op::absolute}, {"INT", Op::truncate}, {"FIX", Op::truncate}, {"NOT", Op::opposite}};
    const std::string name = word.word();
    expect('(');
    std::vector<Id> given = arguments();
    const auto require = [&](std::size_t count) { require_count(word, given, count); };
    std::vector<std::string> known{"FLT", "CATENATE", "POLYCATENATE", "STRING"};
    if (name == "FLT") {
      require(1);
      return builder_.operation(Op::divide, {given[0], builder_.constant(Number(1))}, word.place);
    }
    if (std::count(known.begin(), known.end(), name) != 0)
      return builder_.add({.op = Op::join, .operands = given});
    for (const auto& [each, op] : simple) {
      if (known.emplace_back(each) != name) continue;
      require(1);
      return builder_.operation(op, given, word.place);
    }
    for (Id i = 0; i < math_functions().size(); ++i) {
      if (known.emplace_back(math_functions()[i].name) != name) continue;
      require(1);
      return builder_.add({.op = Op::function, .slot = i, .operands = given});
    }
    for (Id i = 0; i < variates().size(); ++i) {
      if (known.emplace_back(variates()[i].name) != name) continue;
      require(variates()[i].arguments.size() + 1);
      given[0] = builder_.entity_of(Kind::stream, given[0], word.place);
      return builder_.add({.op = Op::draw, .slot = i, .operands = given});
    }
    word.refuse(fmt::format("the function {} is unknown or not supported.{}", word.quoted(),
                            text::suggestion(name, known)));
  }

  Builder& builder_;
  const Field& field_;
  Arithmetic arithmetic_;
  std::size_t at_ = 0;
  unsigned depth_ = 0;
};

}  // namespace

Id Builder::expression(const Field& field, bool is_number, Arithmetic arithmetic) {
  ExpressionParser parser(*this, field, arithmetic);
  const Id node = parser.whole(parser.parse());
  if (!is_number && names_.contains(node)) names_[node].is_loose = true;
  return node;
}

Id Builder::leading_expression(Field& field, Arithmetic arithmetic) {
  ExpressionParser parser(*this, field, arithmetic);
  const Id node = parser.parse();
  field = parser.here();
  return node;
}

Id Builder::entity(Kind kind, const Field& field, std::optional<Width> width) {
  ExpressionParser parser(*this, field);
  return entity_of(kind, parser.whole(parser.entity_number(kind)), field.place, width);
}

Id Builder::parameter(const Field& field, std::optional<Width> width) {
  if (field.word() == "PR") return expression(field);
  const std::size_t size = field.text.size();
  const auto suffix = size > 2 ? parameter_suffix(field.part(size - 2).word()) : std::nullopt;
  const char before = suffix ? field.text[size - 3] : ' ';
  if (before != '$' && before != ')' && !(is_digit(before) && is_digit(field.text[0])))
    return attribute_of(entity(Kind::parameter, field, width));
  return attribute_of(
      entity(Kind::parameter, field.part(0, size - (before == '$' ? 3 : 2)), suffix));
}

}  // namespace exadevs::gpss
