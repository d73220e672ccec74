#include <exadevs/ddml/detail/lexer.hpp>

#include <algorithm>

namespace exadevs::ddml::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }

}  // namespace

bool is_word_start(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

bool is_word_part(char c) { return is_word_start(c) || is_digit(c); }

Token Lexer::take() {
  Token taken = next_;
  const bool after_number = taken.kind == Token::Kind::literal && taken.literal.exact() != nullptr;
  after_numerator_ = after_numerator_ && taken.text == "/";
  advance();
  after_numerator_ = after_number && next_.text == "/";
  return taken;
}

bool Lexer::take(std::string_view text) {
  if (next_.text != text) return false;
  take();
  return true;
}

void Lexer::advance() {
  skip(is_blank);
  next_ = {.offset = at_};
  if (at_ >= text_.size()) return;
  try {
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
      next_.kind = Token::Kind::literal;
      next_.literal = read_number();
    } else if (peek() == '\'') {
      next_.kind = Token::Kind::literal;
      next_.literal = read_text();
    } else if (text_.substr(at_).starts_with("\u2018") || text_.substr(at_).starts_with("\u201c")) {
      fail(at_, "this quote is a curly one. Text goes in plain single quotes.");
    } else if (is_word_start(peek())) {
      next_.kind = Token::Kind::word;
      skip(is_word_part);
    } else {
      constexpr std::string_view pairs[] = {"==", "!=", "<=", ">=", "&&", "||", "**", "<>"};
      next_.kind = Token::Kind::symbol;
      at_ += std::ranges::count(pairs, text_.substr(at_, 2)) != 0 ? 2 : 1;
    }
  } catch (const ValueError& error) {
    fail(next_.offset, error.what());
  } catch (const TimeError& error) {
    fail(next_.offset, error.what());
  }
  next_.text = text_.substr(next_.offset, at_ - next_.offset);
}

Value Lexer::read_number() {
  const std::size_t start = at_;
  skip(is_digit);
  const auto is_clock_field = [this](std::size_t ahead) {
    return peek(ahead) == ':' && is_digit(peek(ahead + 1)) && is_digit(peek(ahead + 2));
  };
  if (is_clock_field(0) && is_clock_field(3)) at_ += 6;
  if (peek() == '.') ++at_;
  skip(is_digit);
  const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
  if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) at_ += 1 + sign;
  skip(is_digit);
  if (take_unit() && after_numerator_) {
    fail(start,
         "a unit after a fraction could belong to all of it or to the divisor. Write 1h/3 for a "
         "third of an hour, or 1/(3h).");
  }
  return Value(Time::parse(text_.substr(start, at_ - start)));
}

bool Lexer::take_unit() {
  const std::size_t end = at_;
  skip(is_blank);
  const std::size_t start = at_;
  if (is_word_start(peek())) skip(is_word_part);
  // No other word can follow a number, so Time::parse may say what is wrong with it.
  constexpr std::string_view others[] = {"", "and", "or", "if", "after"};
  if (std::ranges::count(others, text_.substr(start, at_ - start)) != 0) at_ = end;
  return at_ != end;
}

Value Lexer::read_text() {
  const std::size_t start = at_;
  std::string text;
  while (true) {
    const std::size_t close = text_.find('\'', at_ + 1);
    if (close == std::string_view::npos)
      fail(start, "this text has no closing quote. Write a quote inside a text as two.");
    text += text_.substr(at_ + 1, close - at_ - 1);
    at_ = close + 1;
    if (peek() != '\'') return Value(std::move(text));
    text += '\'';
  }
}

}  // namespace exadevs::ddml::detail
