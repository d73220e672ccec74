#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/draws.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/ddml/detail/lexer.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/time/detail/irrational.hpp>
#include <exadevs/time/detail/words.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::ddml {
namespace {

using detail::Token;

constexpr std::string_view keywords[] = {"and", "or", "not", "true", "false", "inf", "if"};

const Scope& language() {
  static const Scope scope{.names = {{"value", {Op::message}},
                                     {"elapsed", {Op::elapsed}},
                                     {"remaining", {Op::remaining}},
                                     {"now", {Op::now}},
                                     {"index", {Op::index}},
                                     {"state", {Op::state}}}};
  return scope;
}

Uses uses_of(Op op) {
  switch (op) {
    case Op::parameter:
      return use::parameters;
    case Op::argument:
      return use::arguments;
    case Op::message:
    case Op::remaining:
      return use::message;
    case Op::elapsed:
      return use::elapsed;
    case Op::now:
      return use::now;
    case Op::index:
      return use::index;
    default:
      return use::state;
  }
}

std::string_view why_not(Uses uses, Uses allowed) {
  if ((uses & use::random) != 0 && (allowed & ~(use::parameters | use::index)) == 0) {
    return "this is evaluated once, as the model is built. Draw in the 'variables' or the rules of "
           "an atomic type, or in a block's parameter that 'exadevs list' shows with brackets, "
           "such as a Delayer's delay(value).";
  }
  if ((uses & use::random) != 0) {
    return "random draws belong in 'variables', 'entry', 'do', 'lasts' and the 'if' of an external "
           "or confluent rule. Draw into a variable there, and use the variable here.";
  }
  if ((uses & (use::message | use::elapsed)) != 0) {
    return "only external and confluent rules see 'value', 'elapsed' and 'remaining'. Keep what is "
           "needed in a variable.";
  }
  if ((uses & use::index) != 0)
    return "'index' needs an array: name[size] as a component, or name[index] in a coupling.";
  return "this is evaluated when there is no state or clock to read. Use a parameter.";
}

namespace irrational = exadevs::detail::irrational;

Expression constant(Value value, const Position& where) {
  return {.constant = std::move(value), .where = where};
}

[[noreturn]] void refuse_depth(const Position& where) {
  throw Fault(where, fmt::format("an expression may be at most {} operations deep. Split it into "
                                 "functions.",
                                 limits::expression_depth));
}

/// Completes a node from its operands. Operators and lists of constants become constants.
Expression combine(Expression node) {
  for (const Expression& operand : node.operands) {
    node.uses |= operand.uses;
    node.height = std::max(node.height, operand.height + 1);
  }
  if (node.height > limits::expression_depth) refuse_depth(node.where);
  const auto is_constant = [](const Expression& operand) { return operand.op == Op::constant; };
  if (node.op > Op::list || !std::ranges::all_of(node.operands, is_constant)) return node;
  // A condition may keep the run away from a division by zero.
  if ((node.op == Op::divide || node.op == Op::modulo) && node.operands[1].constant == Value())
    return node;
  Frame frame;
  return constant(evaluate(node, frame), node.where);
}

class Parser {
 public:
  Parser(const Node& node, std::size_t offset, const Scope& scope, Uses allowed)
      : node_(node), lexer_(node, offset), scope_(scope), allowed_(allowed) {}

  const Token& next() const { return lexer_.next(); }
  Expression expression() { return chain(Op::logical_or, Op::logical_or, &Parser::conjunction); }

  [[noreturn]] void unexpected(std::string_view expected) const {
    static constexpr std::pair<std::string_view, std::string_view> meant[] = {
        {"=", "Compare with '=='."},
        {"<>", "Write '!='."},
        {"&&", "Write 'and'."},
        {"||", "Write 'or'."},
        {"!", "Write 'not'."},
        {"^", "Write pow(x, y)."},
        {"**", "Write pow(x, y)."},
        {"\"", "Text goes in single quotes."},
        {"?", "Write if(condition, a, b)."},
        {",", "The decimal mark is a point."},
        {"if", "Write if(condition, a, b)."}};
    if (next().kind == Token::Kind::end) {
      lexer_.fail(
          next().offset,
          fmt::format("expected {}, but the expression ends. {}", expected,
                      open_brackets_ != 0 && !node_.is_quoted
                          ? "Inside {...}, YAML ends it at a comma: put double quotes around it."
                          : "Complete it."));
    }
    std::string_view advice = "Look for a missing operator, bracket or quote.";
    for (const auto& [symbol, sentence] : meant) {
      if (symbol == next().text) advice = sentence;
    }
    lexer_.fail(next().offset,
                fmt::format("expected {}, not {}. {}", expected, quote(next().text), advice));
  }

 private:
  Position here() const { return node_.at(next().offset); }

  std::optional<Op> next_operator(Op first, Op last) const {
    for (Op op = first; op <= last; op = static_cast<Op>(static_cast<int>(op) + 1)) {
      if (next().text == detail::symbol(op)) return op;
    }
    return std::nullopt;
  }

  Expression extend(Expression left, Op op, Expression (Parser::*operand)()) {
    Expression node{.op = op, .where = here()};
    lexer_.take();
    node.operands.push_back(std::move(left));
    node.operands.push_back((this->*operand)());
    return combine(std::move(node));
  }

  /// Operands joined from left to right by the operators from `first` to `last`.
  Expression chain(Op first, Op last, Expression (Parser::*operand)()) {
    Expression left = (this->*operand)();
    while (const auto op = next_operator(first, last)) left = extend(std::move(left), *op, operand);
    return left;
  }

  Expression nested(Expression (Parser::*part)()) {
    if (++depth_ > limits::expression_depth) refuse_depth(here());
    Expression result = (this->*part)();
    --depth_;
    return result;
  }

  Expression prefixed(Op op, Expression (Parser::*operand)()) {
    Expression node{.op = op, .where = here()};
    lexer_.take();
    node.operands.push_back(nested(operand));
    return combine(std::move(node));
  }

  Expression conjunction() { return chain(Op::logical_and, Op::logical_and, &Parser::negation); }
  Expression negation() {
    return next().text == "not" ? prefixed(Op::logical_not, &Parser::negation) : comparison();
  }

  Expression comparison() {
    Expression left = sum();
    const auto op = next_operator(Op::equal, Op::greater_equal);
    if (!op) return left;
    Expression result = extend(std::move(left), *op, &Parser::sum);
    if (next_operator(Op::equal, Op::greater_equal))
      throw Fault(here(), "comparisons cannot be chained. Write a < b and b < c.");
    return result;
  }

  Expression sum() { return chain(Op::add, Op::subtract, &Parser::product); }
  Expression product() { return chain(Op::multiply, Op::modulo, &Parser::signed_term); }
  Expression signed_term() {
    if (next().text == "-") return prefixed(Op::negate, &Parser::signed_term);
    lexer_.take("+");
    Expression term = primary();
    while (next().text == "[") {
      Expression item{.op = Op::builtin, .builtin = find_builtin("at"), .where = here()};
      lexer_.take();
      item.operands.push_back(std::move(term));
      item.operands.push_back(enclosed("]"));
      term = combine(std::move(item));
    }
    return term;
  }

  Expression enclosed(std::string_view closer) {
    ++open_brackets_;
    Expression inner = nested(&Parser::expression);
    if (!lexer_.take(closer)) unexpected(quote(closer));
    --open_brackets_;
    return inner;
  }

  std::vector<Expression> items(std::string_view closer) {
    std::vector<Expression> items;
    ++open_brackets_;
    while (!lexer_.take(closer)) {
      if (!items.empty() && !lexer_.take(",")) unexpected("',' or " + quote(closer));
      items.push_back(nested(&Parser::expression));
    }
    --open_brackets_;
    return items;
  }

  Expression primary() {
    const Position where = here();
    if (next().kind == Token::Kind::literal) return constant(lexer_.take().literal, where);
    if (lexer_.take("(")) return enclosed(")");
    if (lexer_.take("[")) return combine({.op = Op::list, .operands = items("]"), .where = where});
    if (next().kind != Token::Kind::word || next_operator(Op::logical_not, Op::logical_or))
      unexpected("a value");
    const std::string_view word = lexer_.take().text;
    return lexer_.take("(") ? call(word, where) : name(word, where);
  }

  void permit(std::string_view name, Uses uses, const Position& where) const {
    if (const Uses refused = uses & ~allowed_; refused != 0)
      throw Fault(where, fmt::format("{} cannot be used here: {}", quote(name),
                                     why_not(refused, allowed_)));
  }

  template <class Map>
  const typename Map::mapped_type* look_up(Map Scope::*map, std::string_view name) const {
    for (const Scope* scope = &scope_; scope != nullptr; scope = scope->outer) {
      if (const auto found = (scope->*map).find(name); found != (scope->*map).end())
        return &found->second;
    }
    const auto found = (language().*map).find(name);
    return found != (language().*map).end() ? &found->second : nullptr;
  }

  template <class Map>
  std::vector<std::string> known(Map Scope::*map) const {
    std::vector<std::string> names;
    for (const Scope* scope = &scope_; scope != nullptr; scope = scope->outer) {
      for (const auto& entry : scope->*map) names.push_back(entry.first);
    }
    return names;
  }

  Expression name(std::string_view word, const Position& where) const {
    if (const Scope::Binding* bound = look_up(&Scope::names, word)) {
      const Uses uses = uses_of(bound->op);
      if (bound->op != Op::variable) permit(word, uses, where);
      return {.op = bound->op, .slot = bound->slot, .uses = uses, .where = where};
    }
    if (word == "true" || word == "True") return constant(Value(true), where);
    if (word == "false" || word == "False") return constant(Value(false), where);
    if (word == "inf") return constant(Value(Time::infinity()), where);
    if (word == "exp_pi") return constant(Value(Time::exp_pi()), where);
    if (const auto named = irrational::find_constant(word); named && named->to_string() == word)
      return constant(Value(*named), where);
    refuse_name(word, where);
  }

  [[noreturn]] void refuse_name(std::string_view word, const Position& where) const {
    const std::vector<std::string> own = known(&Scope::names);
    std::vector<std::string> names = own;
    for (const auto& [name, bound] : language().names) {
      if ((uses_of(bound.op) & ~allowed_) == 0) names.push_back(name);
    }
    names.insert(names.end(), {"true", "false"});
    const auto as_text = [](std::string_view text) {
      return fmt::format(" If it is a text, write \"{}\".", quote(text));
    };
    const bool is_all = node_.text == word;
    std::string advice = text::suggestion(word, names);
    if (begins_prose(word)) {
      advice = as_text(node_.text);
    } else if (text::closest(word, {"infinity"}) && word.size() > 4) {
      advice = " Did you mean 'inf'?";
    } else if (!text::closest(word, names)) {
      advice = text::suggestion(word, own) + as_text(word);
    } else if (is_all && where.offset != 0 && where.source->text[where.offset - 1] == '\'') {
      advice += as_text(word);
    }
    throw Fault(where, fmt::format("unknown name {}.{}", quote(word), advice));
  }

  /// Whether the node is words, such as `no cash`, whose one pair of quotes YAML has taken off.
  bool begins_prose(std::string_view word) const {
    return node_.text.starts_with(word) &&
           node_.text.find_first_of("()[]+*/%<>='") == std::string::npos &&
           next().kind == Token::Kind::word && std::ranges::count(keywords, next().text) == 0;
  }

  static const Builtin* find_builtin(std::string_view name) {
    for (const std::span<const Builtin> table : {builtins(), draws()}) {
      const auto found = std::ranges::find(table, name, &Builtin::name);
      if (found != table.end()) return &*found;
    }
    return nullptr;
  }

  Expression call(std::string_view word, const Position& where) {
    Expression node{.op = Op::choose, .where = where};
    std::size_t least = 3;
    std::size_t most = 3;
    if (const auto* function = look_up(&Scope::functions, word)) {
      node = {.op = Op::call, .function = *function, .uses = (*function)->uses, .where = where};
      least = most = node.function->arguments.size();
    } else if (const Builtin* builtin = find_builtin(word)) {
      node = {.op = Op::builtin, .builtin = builtin, .uses = builtin->uses, .where = where};
      least = builtin->least;
      most = builtin->most;
    } else if (word != "if") {
      std::vector<std::string> names = known(&Scope::functions);
      for (const Builtin& known : builtins()) names.emplace_back(known.name);
      for (const Builtin& known : draws()) names.emplace_back(known.name);
      throw Fault(
          where, fmt::format("unknown function {}.{}", quote(word), text::suggestion(word, names)));
    }
    permit(word, node.uses, where);
    node.operands = items(")");
    if (const std::size_t count = node.operands.size(); count < least || count > most) {
      throw Fault(
          where,
          fmt::format("{} takes {} argument{}, not {}. {}", quote(word),
                      least == most ? std::to_string(most) : fmt::format("{} to {}", least, most),
                      most == 1 ? "" : "s", count,
                      count < least ? "Add what is missing." : "Remove what is extra."));
    }
    return combine(std::move(node));
  }

  const Node& node_;
  detail::Lexer lexer_;
  const Scope& scope_;
  Uses allowed_;
  std::size_t depth_ = 0;
  std::size_t open_brackets_ = 0;
};

bool mentions_own_name(std::string_view text, const Scope& scope) {
  while (!text.empty()) {
    const std::string_view word = exadevs::detail::take_word(text);
    if (word.empty()) text.remove_prefix(1);
    for (const Scope* at = &scope; at != nullptr; at = at->outer) {
      if (at->names.contains(word) || at->functions.contains(word)) return true;
    }
  }
  return false;
}

/// A time that stands alone is read as times are everywhere else: `1/3 h` is 20 minutes.
std::optional<Expression> plain_time(const Node& node, std::size_t offset, const Scope& scope) {
  const std::string_view text = std::string_view(node.text).substr(offset);
  const std::size_t first = text.find_first_not_of(' ');
  if (text == ".inf") return constant(Value(Time::infinity()), node.at(offset));
  if (irrational::is_formula(text)
          ? mentions_own_name(text, scope)
          : text.find('/') == std::string_view::npos || detail::is_word_start(text[first])) {
    return std::nullopt;
  }
  try {
    return constant(Value(Time::parse(text)), node.at(offset + first));
  } catch (const TimeError&) {
    return std::nullopt;
  }
}

}  // namespace

Expression compile(const Node& node, const Scope& scope, Uses allowed) {
  if (node.kind == Node::Kind::sequence) {
    Expression list{.op = Op::list, .where = node.where};
    for (const Node* item : node.items) list.operands.push_back(compile(*item, scope, allowed));
    return combine(std::move(list));
  }
  if (node.kind != Node::Kind::scalar || node.text.empty()) {
    throw Fault(node.where, node.kind == Node::Kind::mapping
                                ? "expected an expression, not a mapping. Check the indentation."
                                : "an expression is missing. Write one; an empty text is \"''\".");
  }
  if (auto time = plain_time(node, 0, scope)) return std::move(*time);
  Parser parser(node, 0, scope, allowed);
  Expression expression = parser.expression();
  if (parser.next().kind != Token::Kind::end) parser.unexpected("an operator");
  return expression;
}

Expression compile_part(const Node& node, std::size_t& offset, const Scope& scope, Uses allowed) {
  if (auto time = plain_time(node, offset, scope)) {
    offset = node.text.size();
    return std::move(*time);
  }
  Parser parser(node, offset, scope, allowed);
  Expression expression = parser.expression();
  offset = parser.next().offset;
  return expression;
}

void take_last_use(Expression& value, std::uint32_t variable) {
  if (value.op == Op::variable && value.slot == variable) {
    value.op = Op::take;
  } else if (value.op == Op::choose) {
    take_last_use(value.operands[1], variable);
    take_last_use(value.operands[2], variable);
  } else if (value.op == Op::builtin) {
    take_last_use(value.operands[0], variable);
  }
}

bool is_name(std::string_view text) {
  return !text.empty() && detail::is_word_start(text.front()) &&
         std::ranges::all_of(text, detail::is_word_part) && std::ranges::count(keywords, text) == 0;
}

}  // namespace exadevs::ddml
