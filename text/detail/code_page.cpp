// uchardet is statistical: it is dependable on a paragraph, but takes "café" for Central European
// and "5µs" for a DOS code page. So it decides only with enough text, and short files are taken
// for Windows-1252 only if they are spelt like a Western language.

#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/code_page.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/error.hpp>

#include <uchardet.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <set>
#include <vector>

namespace exadevs::text::detail {
namespace {

constexpr const char* western = "CP1252";
constexpr std::size_t enough_foreign_bytes = 100;
constexpr std::size_t max_sampled_words = 10'000;

// uchardet's answers that are taken at their word, with the code page that extends each.
const std::map<std::string, std::string> dependable{
    {"ISO-8859-1", western},    {"WINDOWS-1252", western}, {"WINDOWS-1250", "CP1250"},
    {"WINDOWS-1251", "CP1251"}, {"KOI8-R", "KOI8-U"},      {"IBM866", "CP866"},
    {"ISO-8859-9", "CP1254"},   {"SHIFT_JIS", "CP932"},    {"EUC-JP", "EUC-JP"},
    {"GB18030", "GB18030"},     {"BIG5", "CP950"},         {"UHC", "CP949"},
};

// These bytes are the same letters in the Central European and Turkish code pages.
constexpr std::u32string_view shared_letters = U"áâäçéëíîóôöúüß";
constexpr std::array<std::u32string_view, 7> western_alphabets{
    shared_letters, U"àâçèéêëîïôùûüœ", U"áéíñóúü", U"àáâãçéêíóôõúü",
    U"àçèéíïòóúü",  U"àèéìòù",         U"åäæéöøü",
};
constexpr std::u32string_view western_signs = U"€£¥¢§©®™°±²³¼½×÷‰•…–—‘“”„«»¡¿ªº";
constexpr std::u32string_view signs_within_words = U"’´·µ\u00A0";

bool has(std::u32string_view set, char32_t c) { return set.find(c) != set.npos; }

// What a Windows-1252 byte stands for; 0 if nothing.
char32_t western_character(char byte) {
  constexpr std::u32string_view from_0x80{U"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ", 32};
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? from_0x80[code - 0x80] : code;
}

// The lower case of an accented Windows-1252 letter; 0 for any other character.
char32_t accented_letter(char byte) {
  const char32_t c = western_character(byte);
  if (c == U'Œ' || c == U'œ') return U'œ';
  if (c < U'À' || c > U'ÿ' || c == U'×' || c == U'÷') return 0;
  return c < U'ß' ? c + (U'à' - U'À') : c;
}

bool is_any_letter(char byte) { return is_letter(byte) || accented_letter(byte) != 0; }

bool fit_one_alphabet(std::u32string_view letters) {
  return std::any_of(western_alphabets.begin(), western_alphabets.end(), [&](auto alphabet) {
    return letters.find_first_not_of(alphabet) == letters.npos;
  });
}

// Whether Western spelling allows the character at `word[i]` between its neighbours.
bool is_in_place(std::string_view word, std::size_t i) {
  const char before = i > 0 ? word[i - 1] : ' ';
  const char after = i + 1 < word.size() ? word[i + 1] : ' ';
  const auto is_vowel = [](char c) { return has(U"aeiouy", lower(c)) || accented_letter(c) != 0; };
  // These bytes are common letters of Czech, Polish, Hungarian and Romanian, placed differently.
  switch (accented_letter(word[i])) {
    case 0:
      break;
    case U'õ':
      return lower(after) == 'e';
    case U'ã':
      return has(U"oe", lower(after));
    case U'ì':
      return !is_any_letter(after);
    case U'ò':
      return !is_vowel(after);
    case U'ù':
      return has(U"oit", lower(before)) && !is_any_letter(after);
    case U'è':
      return !is_vowel(after);
    case U'œ':
      return has(U"ui", lower(after));
    case U'ê':
      return is_any_letter(after) || has(U"clv", lower(before));
    case U'ñ':
      return is_vowel(after);
    case U'æ':
      return is_any_letter(after) || !is_vowel(before);
    default:
      return true;
  }
  const char32_t sign = western_character(word[i]);
  if (sign == U'³') return before == 'm' && !is_any_letter(after);
  if (has(U"£¥¼½ºª", sign) && is_any_letter(after)) return sign == U'º' && has(U"CF", after);
  if (has(U"£¥¼½¡¿", sign) && is_any_letter(before)) return false;
  const bool splits_word = is_any_letter(before) && is_any_letter(after) && lower(after) == after;
  return has(signs_within_words, sign) || (has(western_signs, sign) && !splits_word);
}

bool is_spelt_western(const std::vector<std::string_view>& words) {
  std::u32string telling_letters;
  for (const std::string_view word : words) {
    std::u32string letters;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (is_ascii(word[i])) continue;
      if (utf8_character(word.substr(i)) != 0 || !is_in_place(word, i)) return false;
      const char32_t letter = accented_letter(word[i]);
      if (letter == 0) continue;
      letters += letter;
      if (!has(shared_letters, letter) && !has(telling_letters, letter)) telling_letters += letter;
    }
    const bool is_other_script =
        letters.size() > 1 && std::none_of(word.begin(), word.end(), is_letter);
    if (is_other_script || !fit_one_alphabet(letters)) return false;
  }
  return fit_one_alphabet(telling_letters);
}

// The distinct words that are not plain ASCII: repeating a word adds no evidence.
std::vector<std::string_view> foreign_words(std::string_view bytes) {
  // Bytes from '@' up can be the second half of an East Asian character.
  const auto in_word = [](char c) { return !is_ascii(c) || c >= '@'; };
  std::set<std::string_view> seen;
  std::vector<std::string_view> words;
  for (auto start = bytes.begin(); start != bytes.end() && words.size() < max_sampled_words;) {
    const auto end = std::find_if_not(start, bytes.end(), in_word);
    const std::string_view word(start, end);
    if (!std::all_of(start, end, is_ascii) && seen.insert(word).second) words.push_back(word);
    start = std::find_if(end, bytes.end(), in_word);
  }
  return words;
}

std::string statistical_guess(std::string_view sample) {
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(),
                       std::min<std::size_t>(sample.size(), 1 << 20));
  uchardet_data_end(detector.get());
  const auto known = dependable.find(uchardet_get_charset(detector.get()));
  return known == dependable.end() ? "" : known->second;
}

}  // namespace

std::string detect_code_page(std::string_view bytes, const std::string& file) {
  const std::vector<std::string_view> words = foreign_words(bytes);
  if (is_spelt_western(words)) return western;

  std::string sample;
  std::size_t utf8_bytes = 0;
  std::size_t other_bytes = 0;
  for (const std::string_view word : words) {
    sample.append(word).push_back(' ');
    const std::size_t foreign = word.size() - std::count_if(word.begin(), word.end(), is_ascii);
    (utf8_prefix(word) == word.size() ? utf8_bytes : other_bytes) += foreign;
  }
  const Place place{file, line_after(bytes.substr(0, utf8_prefix(bytes)))};
  // A few words of a code page are valid UTF-8 by chance, but not one byte in ten.
  if (utf8_bytes * 10 > other_bytes) {
    throw InputError(
        place,
        "this line is not valid UTF-8, though other text in the file is. Retype its "
        "special characters and save the file as UTF-8, or name its encoding with --encoding.");
  }
  std::string guess = statistical_guess(sample);
  if (!guess.empty() && other_bytes >= enough_foreign_bytes) return guess;
  throw InputError(
      place,
      "this line is not UTF-8, and its code page is ambiguous. Save the file as UTF-8, "
      "or name its encoding with --encoding (perhaps " +
          lower(guess.empty() ? western : guess) + ").");
}

}  // namespace exadevs::text::detail
