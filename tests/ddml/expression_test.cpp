#include <exadevs/core/random.hpp>
#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>

#include <boost/multiprecision/cpp_int.hpp>
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <deque>
#include <random>

namespace exadevs::ddml {
namespace {

using testing::HasSubstr;
using Rational = boost::multiprecision::number<boost::multiprecision::cpp_rational_backend,
                                               boost::multiprecision::et_off>;

/// Evaluates texts with the variables x and q, and keeps a random stream between them.
struct Calculator {
  std::array<Value, 2> variables{Value(Time::ratio(-7, 2)), Value(List())};
  std::uint64_t blocks = 0;

  Value value_of(const std::string& text, std::optional<std::uint32_t> assigning = {}) {
    const Source source{"f", text};
    const Scope scope{.names = {{"x", {Op::variable, 0}}, {"q", {Op::variable, 1}}}};
    Expression expression = compile({Node::Kind::scalar, {&source, 0}, text}, scope, use::random);
    if (assigning) take_last_use(expression, *assigning);
    Random random(1, 2, blocks);
    Frame frame{.variables = variables.data(), .random = &random};
    return evaluate(expression, frame);
  }
};

std::string evaluated(const std::string& text) {
  try {
    return Calculator().value_of(text).to_string();
  } catch (const Fault& fault) {
    return fault.what();
  }
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

/// Makes an expression and its value together, with no more brackets than precedence needs.
class Generator {
 public:
  struct Term {
    std::string text;
    int precedence;
    /// Empty after a division by zero. A truth is 0 or 1.
    std::optional<Rational> value;

    std::string within(int outer) const { return precedence < outer ? "(" + text + ")" : text; }
  };

  Term number(int depth) {
    if (depth == 0) return leaf();
    const Term a = number(depth - 1);
    const Term b = number(below(depth));
    const unsigned form = below(10);
    if (form == 9) {
      const Term test = truth(depth - 1);
      return {"if(" + test.text + ", " + a.text + "," + b.text + ")", 8,
              test.value ? (*test.value != 0 ? a : b).value : std::nullopt};
    }
    if (form == 8) return {"-" + a.within(7), 7, a.value ? std::optional(-*a.value) : std::nullopt};
    if (form == 7)
      return {"floor( " + a.text + " )", 8,
              a.value ? std::optional(floor(*a.value)) : std::nullopt};
    const int precedence = form < 2 ? 5 : 6;
    Term term{form >= 5 ? (form == 5 ? "min(" : "max(") + a.text + ", " + b.text + ")"
                        : a.within(precedence) + blank() + "+-*/%"[form] + blank() +
                              b.within(precedence + 1),
              form >= 5 ? 8 : precedence, std::nullopt};
    if (!a.value || !b.value || ((form == 3 || form == 4) && *b.value == 0)) return term;
    const Rational& x = *a.value;
    const Rational& y = *b.value;
    term.value = form == 0                ? x + y
                 : form == 1              ? x - y
                 : form == 2              ? x * y
                 : form == 3              ? x / y
                 : form == 4              ? x - y * floor(x / y)
                 : (form == 5) == (x < y) ? x
                                          : y;
    return term;
  }

 private:
  Term truth(int depth) {
    const unsigned form = depth == 0 ? below(6) : below(9);
    if (form < 6) {
      const Term a = number(below(depth + 1));
      const Term b = below(4) == 0 ? a : number(below(depth + 1));
      const std::array symbols{"==", "!=", "<", "<=", ">", ">="};
      Term term{a.text + blank() + symbols[form] + blank() + b.text, 4, std::nullopt};
      if (!a.value || !b.value) return term;
      const int sign = (*a.value - *b.value).sign();
      term.value =
          std::array{sign == 0, sign != 0, sign<0, sign <= 0, sign> 0, sign >= 0}[form] ? 1 : 0;
      return term;
    }
    const Term a = truth(depth - 1);
    if (form == 6)
      return {"not " + a.within(3), 3, a.value ? std::optional(1 - *a.value) : std::nullopt};
    const Term b = truth(below(depth));
    const int precedence = form == 7 ? 2 : 1;
    const bool is_decided = !a.value || (*a.value == 0) == (form == 7);
    return {a.within(precedence) + (form == 7 ? " and " : " or ") + b.within(precedence + 1),
            precedence, is_decided ? a.value : b.value};
  }

  Term leaf() {
    const unsigned form = below(5);
    const std::uint64_t digits = form == 0 ? random_() : below(12);
    // A name keeps the compiler from folding what it is part of.
    if (form == 1) return {"x", 8, Rational(-7, 2)};
    if (form == 2) return {std::to_string(digits) + ".25", 8, Rational(4 * digits + 1, 4)};
    if (form == 3) return {std::to_string(digits) + "e-3", 8, Rational(digits, 1000)};
    return {std::to_string(digits), 8, Rational(digits)};
  }

  static Rational floor(const Rational& x) {
    const Rational cut(numerator(x) / denominator(x));
    return cut > x ? cut - 1 : cut;
  }
  unsigned below(unsigned count) { return random_() % count; }
  std::string blank() { return below(2) == 0 ? "" : " "; }

  std::mt19937_64 random_{2024};
};

TEST(Expression, AgreesWithUnboundedRationals) {
  Generator generator;
  int failures = 0;
  constexpr int cases = 3000;
  for (int i = 0; i < cases; ++i) {
    const Generator::Term term = generator.number(1 + i % 5);
    const std::string got = evaluated(term.text);
    if (term.value) {
      ASSERT_EQ(got, Time::parse(term.value->str()).to_string()) << term.text;
    } else {
      ASSERT_THAT(got, HasSubstr("zero")) << term.text;
      ++failures;
    }
  }
  EXPECT_GT(failures, 0);
  EXPECT_LT(failures, cases / 4);
}

TEST(Expression, HasTheStatedValues) {
  const std::pair<const char*, const char*> cases[] = {
      {"0.1 + 0.2 == 0.3", "true"},
      {"1/3 + 250ms", "7/12"},
      {"1/3 h", "1200"},
      {"1h/3", "1200"},
      {"01:30:00 - 2.5 min", "5250"},
      {"min(inf, 3)", "3"},
      {"inf", "inf"},
      {"7 % -2", "-1"},
      {"real(7) % -2", "-1"},
      {"real(1) / 3", "0.3333333333333333"},
      {"-real(0)", "0"},
      {"abs(x)", "3.5"},
      {"ceil(x)", "-3"},
      {"ceil(real(x))", "-3"},
      {"floor(real(x))", "-4"},
      {"[round(2.5), round(3.5), round(x), round(real(2.5))]", "[2, 4, -4, 2]"},
      {"round(sqrt(2), 1ms)", "1.414"},
      {"round(1/3, 0.1)", "0.3"},
      {"pow(2, -3)", "0.125"},
      {"pow(2, 100)", "1267650600228229401496703205376"},
      {"pow(9, 0.5)", "3"},
      {"[exp(0), log(1), sin(0), cos(pi)]", "[1, 0, 0, -1]"},
      {"'it''s ' + text(1/3)", "it's 1/3"},
      {"['it''s', [true]]", "['it''s', [true]]"},
      {"len('größe')", "5"},
      {"'a' < 'b'", "true"},
      {"1 == '1'", "false"},
      {"1 == real(1)", "true"},
      {"[[1, 2], [3, 4]][1][0]", "3"},
      {"[first([5, 6]), last([5, 6]), at([5, 6], 1)]", "[5, 6, 6]"},
      {"range(3) + repeat('a', 2)", "[0, 1, 2, 'a', 'a']"},
      {"slice(range(5), 1, 3)", "[1, 2]"},
      {"[find([5, 6], 6), find([], 1)]", "[1, -1]"},
      {"contains([1], 2)", "false"},
      {"sum([1, 1/2])", "1.5"},
      {"[min([4, 2]), max(1, 5, 3)]", "[2, 5]"},
      {"sort([[2, 'a'], [1, 'z'], [1]])", "[[1], [1, 'z'], [2, 'a']]"},
      {"if(x < 0, 1, 1/0)", "1"},
      {"false and first(q) > 0", "false"}};
  for (const auto& [text, value] : cases) EXPECT_EQ(evaluated(text), value) << text;
}

TEST(Expression, ErrorsNameTheColumnAndTheCause) {
  const std::pair<std::string, const char*> cases[] = {
      {"1 + ", ":5: expected a value"},
      {"x = 1", ":3: expected an operator, not '='. Compare with"},
      {"'é' + wlak", ":7: unknown name 'wlak'"},
      {"flor(x)", ":1: unknown function 'flor'. Did you mean 'floor'"},
      {"len(q, 1)", ":1: 'len' takes 1 argument, not 2"},
      {"1 < x < 3", ":7: comparisons cannot be chained"},
      {"1 + 'a", ":5: this text has no closing quote"},
      {"2 + 1/3h", ":7: a unit after a fraction"},
      {"1 + 5m", ":5: '5m' is not a time"},
      {"x + 'a'", ":3: '+' cannot combine -3.5 and 'a'"},
      {"x < 'a'", ":3: -3.5 and 'a' have no order"},
      {"not x", ":5: expected true or false"},
      {"1 + first(q)", ":5: the list is empty"},
      {"last(q)", ":1: the list is empty"},
      {"[1][-1]", ":4: position -1 is outside"},
      {"len(x)", ":5: len needs a text or a list"},
      {"sqrt(x)", ":1: the result is not a finite real"},
      {"inf - inf", ":5: "},
      {"now", ":1: 'now' cannot be used here"},
      {"uniform_integer(2, 1)", "upper end"},
      {"chance(2)", "from 0 to 1"},
      {"pick(q)", "must have an item"},
      {"pow(3, 1000000000000)", "at most 5000 digits"},
      {"range(1e12)", "from 0 to 10000000 items"},
      {"repeat(range(10000), 10000)", "at most 10000000 items"},
      {"text(repeat(text(range(10000)), 100))", "at most 1048576 bytes"},
      {repeated("[", 40) + repeated("]", 40), "nested at most 32 deep"},
      {repeated("(", 100'000), "at most 200 operations deep"},
      {repeated("-", 100'000), "at most 200 operations"},
      {repeated("not ", 100'000), "at most 200 operations"},
      {"x" + repeated("+x", 100'000), "at most 200 operations"}};
  for (const auto& [text, error] : cases)
    EXPECT_THAT(evaluated(text), HasSubstr(error)) << text.substr(0, 50);
}

TEST(Expression, EditsOfAListAgreeWithADequeAndLeaveCopiesAlone) {
  std::mt19937 random(7);
  Calculator calculator;
  Value& list = calculator.variables[1];
  std::deque<int> model;
  for (int i = 0; i < 2000; ++i) {
    const std::size_t at = model.empty() ? 0 : random() % model.size();

    const std::string position = std::to_string(at);
    const std::string before = list.to_string();
    const std::optional<Value> copy = i % 3 == 0 ? std::optional(list) : std::nullopt;
    std::string text;
    switch (model.empty() ? 0 : random() % 6) {
      case 0:
        text = "append(q, " + std::to_string(i) + ")";
        model.push_back(i);
        break;
      case 1:
        text = fmt::format("insert(q, {}, {})", at, i);
        model.insert(model.begin() + at, i);
        break;
      case 2:
        text = "if(len(q) > 0, rest(q), q)";
        model.pop_front();
        break;
      case 3:
        text = "remove(q, " + position + ")";
        model.erase(model.begin() + at);
        break;
      case 4:
        text = "set(q, " + position + ", last(q) + 1)";
        model[at] = model.back() + 1;
        break;
      default:
        text = "append(rest(q), first(q))";
        model.push_back(model.front());
        model.pop_front();
    }
    list = calculator.value_of(text, 1);
    ASSERT_TRUE(std::ranges::equal(*list.list(), model, {}, {}, [](int n) {
      return Value(Time(n));
    })) << text;
    ASSERT_TRUE(!copy || copy->to_string() == before) << text;
  }
}

TEST(Expression, AnAssignmentEditsItsListInPlace) {
  Calculator calculator;
  const List* const before = calculator.variables[1].list();
  EXPECT_EQ(calculator.value_of("if(x < 0, append(append(q, len(q)), 2), q)", 1).list(), before);
}

TEST(Expression, DrawsHaveTheirMeansAndVariances) {
  const std::tuple<const char*, double, double> cases[] = {
      {"uniform(1, 4)", 2.5, 0.75},
      {"uniform_integer(-1, 4)", 1.5, 35.0 / 12},
      {"exponential(2)", 2, 4},
      {"normal(5, 3)", 5, 9},
      {"if(chance(0.2), 1, 0)", 0.2, 0.16},
      {"pick([0, 0, 3])", 1, 2}};
  constexpr int draws = 4000;
  for (const auto& [text, mean, variance] : cases) {
    Calculator calculator;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < draws; ++i) {
      const double draw = calculator.value_of(text).to_double();
      sum += draw;
      squares += (draw - mean) * (draw - mean);
    }
    EXPECT_NEAR(sum / draws, mean, 4 * std::sqrt(variance / draws)) << text;
    EXPECT_NEAR(squares / draws, variance, 0.2 * variance) << text;
  }
}

}  // namespace
}  // namespace exadevs::ddml
