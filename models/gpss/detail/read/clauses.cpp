#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/clauses.hpp>

#include <algorithm>
#include <utility>

namespace exadevs::gpss {
namespace {

bool leads_to_statement(const std::string& word) {
  return word == "THEN" || word == "ELSE" || word == "DO";
}

/// A word with any name after a $, a text in quotes, the mark of a comment, or one character.
std::size_t token_size(std::string_view text) {
  if (text.starts_with("/*")) return 2;
  if (text[0] == '"') return std::min(text.find('"', 1), text.size() - 1) + 1;
  const auto is_of_word = [](char c) { return is_letter(c) || is_digit(c) || c == '$'; };
  return std::max<std::size_t>(
      std::find_if_not(text.begin(), text.end(), is_of_word) - text.begin(), 1);
}

}  // namespace

void ClauseReader::add(const Field& piece) {
  if (clause_.text.size() > limits::line_bytes) clause_.refuse("this statement is too long.");
  if (!clause_.empty()) {
    clause_.text += piece.text;
  } else if (!is_blank(piece.text[0])) {
    clause_ = piece;
  }
}

void ClauseReader::end_clause() {
  if (!clause_.empty()) clauses.push_back(std::exchange(clause_, {}).trimmed());
}

bool ClauseReader::read(const Field& line) {
  const Field blank{" ", line.place};
  Field rest = line.trimmed();
  if (!is_in_comment_ && clause_.empty() && rest.text.find_first_of("*;") == 0) return true;
  while (!rest.empty()) {
    if (is_in_comment_) {
      const std::size_t end = rest.text.find("*/");
      if (end == std::string::npos) break;
      rest = rest.part(end + 2);
      is_in_comment_ = false;
      continue;
    }
    const Field token = rest.part(0, token_size(rest.text));
    rest = rest.part(token.text.size());
    const std::string word = token.word();
    if (word == "/*") {
      is_in_comment_ = true;
      add(blank);
    } else if (word == ";") {
      // An empty statement counts only where one is needed.
      if (clause_.empty() && !clauses.empty() && leads_to_statement(clauses.back().word()))
        add(token);
      end_clause();
      if (open_blocks_ == 0) return false;
    } else if (word == "BEGIN" || word == "END" || leads_to_statement(word)) {
      end_clause();
      clauses.push_back(token);
      if (word == "BEGIN") ++open_blocks_;
      if (word == "END" && open_blocks_-- <= 1) return false;
    } else {
      add(token);
      if (word == ":" || (word == ")" && clauses.empty())) end_clause();
    }
  }
  add(blank);
  return true;
}

}  // namespace exadevs::gpss
