#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/saved.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/read.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

namespace exadevs::gpss {
namespace {

constexpr std::string_view container_mark("\xD3\x07\0\0", 4);
constexpr std::string_view rich_text_mark = "{\\rtf";

/// Keeps the characters of a document in the Rich Text Format, each font's in its own code page.
class RichTextReader {
 public:
  RichTextReader(std::string_view source, const std::string& file, const std::string& encoding)
      : rest_(source), file_(file), encoding_(encoding) {}

  std::string read() {
    do {
      if (rest_.empty()) damaged("it ends too early");
      const char c = take();
      if (c == '{') {
        if (groups_.size() > limits::nesting) damaged("its groups are nested too deeply");
        groups_.push_back(groups_.back());
      } else if (c == '}') {
        flush();
        groups_.pop_back();
      } else if (c == '\\') {
        control();
      } else if (c != '\r' && c != '\n') {
        put(c);
      }
    } while (groups_.size() > 1);
    return std::move(text_);
  }

 private:
  struct Group {
    bool is_hidden = false;
    int font = 0;
    /// The characters after a \u that stand in for it.
    int substitutes = 1;
  };

  [[noreturn]] void damaged(const char* cause) const {
    throw InputError({file_}, fmt::format("the text of this file is damaged: {}.", cause));
  }

  char take() {
    if (rest_.empty()) damaged("it ends too early");
    const char c = rest_.front();
    rest_.remove_prefix(1);
    return c;
  }

  void put(char byte) {
    if (to_skip_ > 0) {
      --to_skip_;
    } else if (!groups_.back().is_hidden) {
      bytes_ += byte;
    }
  }

  void flush() {
    const auto own = code_pages_.find(groups_.back().font);
    const std::string encoding =
        !encoding_.empty()
            ? encoding_
            : fmt::format("cp{}", own != code_pages_.end() ? own->second : code_page_);
    const bool is_ascii =
        std::none_of(bytes_.begin(), bytes_.end(), [](char c) { return (c & 0x80) != 0; });
    text::detail::Conversion converted =
        is_ascii ? text::detail::Conversion{bytes_, true} : text::detail::to_utf8(bytes_, encoding);
    if (!converted.complete) converted = text::detail::to_utf8(bytes_, "latin1");
    text_ += converted.text;
    bytes_.clear();
  }

  void put_unicode(int code) {
    flush();
    const std::string unit{static_cast<char>(code & 0xFF), static_cast<char>((code >> 8) & 0xFF)};
    if (!groups_.back().is_hidden) text_ += text::detail::to_utf8(unit, "UTF-16LE").text;
    to_skip_ = groups_.back().substitutes;
  }

  void control() {
    const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
    const char first = take();
    if (first == '\'') {
      const std::array digits{take(), take()};
      unsigned byte = 0;
      if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end())
        damaged("a character's code is not a number");
      return put(static_cast<char>(byte));
    }
    if (first == '*') groups_.back().is_hidden = true;
    if (first == '\n' || first == '\r') put('\n');
    if (first == '~') put(' ');
    if (first == '_') put('-');
    if (first == '\\' || first == '{' || first == '}') put(first);
    if (!is_lower(first)) return;
    std::string name(1, first);
    while (!rest_.empty() && is_lower(rest_.front())) name += take();
    int number = 0;
    rest_.remove_prefix(std::from_chars(rest_.begin(), rest_.end(), number).ptr - rest_.begin());
    if (rest_.starts_with(' ')) take();
    apply(name, number);
  }

  void apply(const std::string& name, int number) {
    static const std::set<std::string> hidden{"fonttbl", "colortbl", "stylesheet", "info",
                                              "pict",    "object",   "pntext",     "header"};
    static const std::map<std::string, char> characters{
        {"par", '\n'},    {"line", '\n'},   {"row", '\n'},      {"page", '\n'},
        {"tab", '\t'},    {"cell", '\t'},   {"endash", '-'},    {"emdash", '-'},
        {"lquote", '\''}, {"rquote", '\''}, {"ldblquote", '"'}, {"rdblquote", '"'}};
    static const std::map<int, int> character_sets{
        {128, 932},  {129, 949},  {134, 936},  {136, 950},  {161, 1253}, {162, 1254},
        {177, 1255}, {178, 1256}, {186, 1257}, {204, 1251}, {238, 1250}};
    if (hidden.contains(name)) groups_.back().is_hidden = true;
    if (characters.contains(name)) put(characters.at(name));
    if (name == "ansicpg" && number > 0) code_page_ = number;
    if (name == "fcharset" && character_sets.contains(number))
      code_pages_[groups_.back().font] = character_sets.at(number);
    if (name == "uc") groups_.back().substitutes = number;
    if (name == "u") put_unicode(number);
    if (name != "f") return;
    flush();
    groups_.back().font = number;
  }

  std::string_view rest_;
  const std::string& file_;
  const std::string& encoding_;
  std::vector<Group> groups_{Group()};
  std::map<int, int> code_pages_;
  int code_page_ = 1252;
  int to_skip_ = 0;
  std::string bytes_;
  std::string text_;
};

/// How many of the characters beyond ASCII are Cyrillic in this code page, from 0 to 1.
double cyrillic_share(const std::string& bytes, const std::string& encoding) {
  const text::detail::Conversion converted = text::detail::to_utf8(bytes, encoding);
  double foreign = 0;
  double cyrillic = 0;
  for (const char c : converted.text) {
    foreign += (c & 0xC0) == 0xC0 ? 1 : 0;
    cyrillic += c == '\xD0' || c == '\xD1' ? 1 : 0;
  }
  return converted.complete && foreign > 0 ? cyrillic / foreign : 0;
}

/// A few foreign letters do not settle a code page, but they are nearly always in comments.
std::string decode_plain(const std::string& bytes, const std::string& file, Findings& findings) {
  // East Asian code pages have Cyrillic letters too, which detection takes for other things.
  if (text::detail::utf8_prefix(bytes) < bytes.size() && bytes.find('\0') == bytes.npos) {
    for (const char* page : {"gb18030", "cp949", "cp932"}) {
      if (cyrillic_share(bytes, page) > 0.75 && cyrillic_share(bytes, "cp1251") < 0.75)
        return text::decode(bytes, file, page);
    }
  }
  try {
    return text::decode(bytes, file);
  } catch (const InputError&) {
    constexpr std::string_view latin_twins = "\xC0\xC2\xC5\xCA\xCC\xCD\xCE\xD0\xD1\xD2\xD5";
    const auto are_foreign = [](char a, char b) { return (a & b & 0x80) != 0; };
    const bool is_cyrillic =
        std::adjacent_find(bytes.begin(), bytes.end(), are_foreign) != bytes.end() ||
        bytes.find_first_of(latin_twins) != bytes.npos;
    const std::string guess = is_cyrillic ? "cp1251" : "cp1252";
    std::string text = text::decode(bytes, file, guess);
    findings.warn({file}, "the code page is unclear, and is taken to be " + guess +
                              ". Name another with --encoding.");
    return text;
  }
}

}  // namespace

SavedText unpack(std::string bytes, const std::string& file, const std::string& encoding,
                 Findings& findings) {
  SavedText saved{"", bytes.starts_with(container_mark)};
  if (saved.is_container || bytes.starts_with(rich_text_mark)) {
    const std::size_t start = bytes.find(rich_text_mark);
    if (start == bytes.npos)
      throw InputError({file}, "this GPSS World file holds no text. Is it a model, and complete?");
    saved.text = text::decode(
        RichTextReader(std::string_view(bytes).substr(start), file, encoding).read(), file);
  } else {
    // DOS ignores what follows Ctrl-Z; in a wide encoding that byte may be part of a letter.
    if (const std::size_t end = bytes.find('\x1A'); end < bytes.find('\0')) bytes.resize(end);
    // Old editors leave stray control characters; a binary file has zero bytes too, and is refused.
    const auto is_stray = [](char c) { return c > 0 && c < ' ' && (c < '\t' || c > '\r'); };
    if (bytes.find('\0') == bytes.npos &&
        std::count_if(bytes.begin(), bytes.end(), is_stray) * 50 < std::ssize(bytes))
      std::replace_if(bytes.begin(), bytes.end(), is_stray, ' ');
    saved.text = encoding.empty() ? decode_plain(bytes, file, findings)
                                  : text::decode(bytes, file, encoding);
  }
  // Page feeds, and the no-break spaces of text that was copied from a page.
  std::string plain;
  for (std::size_t at = 0; at < saved.text.size(); ++at) {
    const bool is_no_break = saved.text.compare(at, 2, "\u00A0") == 0;
    plain += is_no_break || saved.text[at] == '\f' ? ' ' : saved.text[at];
    if (is_no_break) ++at;
  }
  saved.text = std::move(plain);
  return saved;
}

}  // namespace exadevs::gpss
