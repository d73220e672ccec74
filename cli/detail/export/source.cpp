#include <exadevs/cli/detail/export/source.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail::cpp {
namespace {

constexpr std::size_t line_width = 100;

constexpr const char* keywords_and_macros =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if import inline int long module mutable namespace new "
    "noexcept not not_eq nullptr operator or or_eq private protected public register "
    "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct "
    "switch template this thread_local throw true try typedef typeid typename typeof union "
    "unsigned "
    "using virtual void volatile wchar_t while xor xor_eq "
    "alloca assert assert_perror errno i386 issubnormal linux math_errhandling offsetof "
    "pthread_cleanup_pop pthread_cleanup_pop_restore_np pthread_cleanup_push "
    "pthread_cleanup_push_defer_np sched_priority stderr stdin stdout strdupa strndupa unix va_arg "
    "va_copy va_end va_start be16toh be32toh be64toh htobe16 htobe32 htobe64 htole16 htole32 "
    "htole64 "
    "le16toh le32toh le64toh";

bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_numeral(char c) { return c >= '0' && c <= '9'; }
bool is_word(char c) {
  return is_lower(c) || is_upper(c) || is_numeral(c) || c == '_' || (c & 0x80) != 0;
}

/// The length of the letter that begins the text, if compilers take it in a name: Latin, Greek,
/// Cyrillic or Chinese. Otherwise 0.
std::size_t foreign_letter(std::string_view text) {
  for (const auto& [first, last] : {std::pair<std::string_view, std::string_view>{"À", "Ö"},
                                    {"Ø", "ö"},
                                    {"ø", "ſ"},
                                    {"Α", "Ρ"},
                                    {"Σ", "ώ"},
                                    {"Ѐ", "џ"},
                                    {"一", "龥"}}) {
    const std::string_view letter = text.substr(0, first.size());
    if (letter >= first && letter <= last) return letter.size();
  }
  return 0;
}

/// In lower case. They part at signs, and where a capital follows a small letter.
Lines words_of(const std::string& name) {
  const std::string text = text::printable(name);
  Lines words{""};
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (const std::size_t length = foreign_letter(std::string_view(text).substr(at))) {
      words.back() += text.substr(at, length);
      at += length - 1;
      continue;
    }
    const bool is_kept = is_lower(c) || is_upper(c) || is_numeral(c);
    if (!is_kept || (is_upper(c) && at != 0 && is_lower(text[at - 1]))) words.emplace_back();
    if (is_kept) words.back() += is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
  }
  std::erase(words, "");
  if (words.empty() || is_numeral(words[0][0])) words.insert(words.begin(), "n");
  return words;
}

/// The code with blanks for what its string literals hold.
std::string without_texts(std::string code) {
  bool is_inside = false;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"') {
      is_inside = !is_inside;
    } else if (is_inside) {
      if (code[at] == '\\') code[at++] = '.';
      code[at] = '.';
    }
  }
  return code;
}

/// A place where a line can be broken, and the number of brackets around it.
struct Joint {
  std::size_t at;
  std::size_t depth;
};

std::vector<Joint> joints_of(const std::string& line) {
  const std::string code = without_texts(line);
  std::vector<Joint> joints;
  std::size_t depth = 0;
  int templates = 0;
  for (std::size_t at = 2; at + 2 < code.size(); ++at) {
    const char last = code[at - 1];
    if (last == '(' || last == '{') ++depth;
    if ((last == ')' || last == '}') && depth != 0) --depth;
    if (last == '<' && is_word(code[at - 2])) ++templates;
    if (last == '>' && templates != 0) --templates;
    const std::string_view around = std::string_view(code).substr(at - 2, 5);
    const bool is_operator = around.ends_with(" ? ") || around.ends_with(" : ") ||
                             around.starts_with("&& ") || around.starts_with("|| ");
    const bool opens_block =
        around.starts_with(">(") && line.find("blocks::") < at && code[at] != ')';
    if (templates == 0 &&
        (is_operator || opens_block || (code[at] == ' ' && (last == ',' || last == '{'))))
      joints.push_back({at, depth});
  }
  return joints;
}

/// Each piece ends at the last of the joints in the fewest brackets that it has room for.
std::string wrapped(const std::string& line, std::size_t indent) {
  std::string pieces;
  std::size_t start = 0;
  std::size_t margin = indent;
  const std::vector<Joint> joints =
      indent + line.size() > line_width ? joints_of(line) : std::vector<Joint>();
  for (auto next = joints.begin();
       next != joints.end() && margin + line.size() - start > line_width;) {
    auto best = next;
    for (; next != joints.end() && margin + next->at - start <= line_width; ++next) {
      if (next->depth <= best->depth || (start == 0 && best->at < line_width / 2)) best = next;
    }
    pieces += std::string(margin, ' ') + line.substr(start, best->at - start) + '\n';
    start = best->at + (line[best->at] == ' ' ? 1 : 0);
    margin = indent + 2 * std::clamp<std::size_t>(best->depth, 2, 8);
    next = best + 1;
  }
  return pieces + std::string(margin, ' ') + line.substr(start) + '\n';
}

}  // namespace

std::string joined(const Lines& parts, const std::string& separator) {
  Lines present = parts;
  std::erase(present, "");
  return sweep::join(present, separator);
}

std::string literal(const std::string& text) {
  const bool is_utf8 = text::printable(text) == text;
  std::string quoted = "\"";
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto c = static_cast<unsigned char>(text[at]);
    // Two question marks could begin a trigraph, and characters from U+2000 can reorder a line.
    if (c == '"' || c == '\\' || (c == '?' && quoted.back() == '?')) quoted += '\\';
    const std::size_t escaped =
        text.compare(at, 2, "\xE2\x80") == 0 || text.compare(at, 2, "\xE2\x81") == 0 ? 3
        : c < ' ' || c == 0x7F || (c > 0x7F && !is_utf8)                             ? 1
                                                                                     : 0;
    if (escaped == 0) quoted += text[at];
    for (const unsigned char byte : text.substr(at, escaped))
      quoted += fmt::format("\\{:03o}", byte);
    at += escaped > 1 ? escaped - 1 : 0;
  }
  quoted += '"';
  return text.find('\0') == std::string::npos ? quoted
                                              : fmt::format("Text({}, {})", quoted, text.size());
}

std::string comment(const std::string& marker, const std::string& text) {
  std::string plain = text::printable(text);
  std::ranges::replace(plain, '\r', '\n');
  std::ranges::replace(plain, '\t', ' ');
  std::string lines;
  for (std::string line : sweep::split(plain, '\n')) {
    line.erase(line.find_last_not_of(' ') + 1);
    // A backslash at its end would draw the next line into the comment.
    if (line.ends_with('\\') || line.ends_with("?/")) line += " .";
    lines += fmt::format("{} {}\n", marker, line);
  }
  return lines;
}

bool mentions(const std::string& code, const std::string& name) {
  const std::string bare = ' ' + without_texts(code) + ' ';
  for (std::size_t at = 0; (at = bare.find(name, at + 1)) != std::string::npos;) {
    if (!is_word(bare[at - 1]) && !is_word(bare[at + name.size()])) return true;
  }
  return false;
}

std::string laid_out(const std::string& code) {
  std::string result;
  std::vector<std::size_t> indents{0};
  for (std::size_t at = 0, end = 0; at < code.size(); at = end + 1) {
    end = code.find('\n', at);
    const std::string line = code.substr(at, end - at);
    const bool is_comment = line.starts_with("//");
    if (line.empty()) {
      if (!result.ends_with("\n\n") && code.compare(end + 1, 2, "};") != 0) result += '\n';
      continue;
    }
    if (line.starts_with('}')) indents.pop_back();
    const bool is_label = line.starts_with("case ") || line == "default:";
    const std::size_t indent = indents.back() - (is_label ? 2 : 0);
    if (!is_comment && line.ends_with('{'))
      indents.push_back(indent + (line.starts_with("namespace")  ? 0
                                  : line.starts_with("switch (") ? 4
                                                                 : 2));
    result += is_comment ? std::string(indent, ' ') + line + '\n' : wrapped(line, indent);
  }
  return result;
}

Names::Names(const std::string& reserved) {
  for (const std::string& word : sweep::split(reserved, ' ')) taken_.insert(word);
}

std::string Names::lower_case(const std::string& wanted) {
  return unique(joined(words_of(wanted), "_"));
}

std::string Names::camel_case(const std::string& wanted) {
  std::string name;
  for (const std::string& word : words_of(wanted)) {
    name += word;
    if (is_lower(word[0])) name[name.size() - word.size()] = static_cast<char>(word[0] - 'a' + 'A');
  }
  // Macros are in capitals.
  const bool has_small =
      std::ranges::any_of(name, [](char c) { return is_lower(c) || (c & 0x80) != 0; });
  return unique(has_small ? name : name + "Model");
}

std::string Names::unique(const std::string& name) {
  static const Names forbidden(keywords_and_macros);
  std::string free = name;
  for (int tried = 1; forbidden.taken_.contains(free) || !taken_.insert(free).second; ++tried)
    free = tried == 1 ? name + '_' : fmt::format("{}_{}", name, tried);
  return free;
}

}  // namespace exadevs::detail::cpp
