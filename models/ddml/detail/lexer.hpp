#pragma once

#include <exadevs/ddml/detail/document.hpp>
#include <exadevs/ddml/detail/value.hpp>

namespace exadevs::ddml::detail {

struct Token {
  enum class Kind { end, literal, word, symbol };

  Kind kind = Kind::end;
  std::size_t offset = 0;
  std::string_view text = {};
  Value literal = {};
};

bool is_word_start(char c);
bool is_word_part(char c);

/// Cuts a scalar into the tokens of expressions, one at a time.
class Lexer {
 public:
  Lexer(const Node& node, std::size_t offset) : node_(node), text_(node.text), at_(offset) {
    advance();
  }

  const Token& next() const { return next_; }
  Token take();
  /// Takes the next token if it is this word or symbol.
  bool take(std::string_view text);

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    throw Fault(node_.at(offset), cause);
  }

 private:
  void advance();
  Value read_number();
  Value read_text();
  bool take_unit();
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  void skip(bool (*belongs)(char)) {
    while (belongs(peek())) ++at_;
  }

  const Node& node_;
  std::string_view text_;
  std::size_t at_;
  Token next_;
  /// The tokens before the next are a number and '/'.
  bool after_numerator_ = false;
};

}  // namespace exadevs::ddml::detail
