#include <exadevs/text/detail/ascii.hpp>
#include <exadevs/text/detail/code_page.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/error.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace exadevs::text {
namespace {

using namespace std::literals;

struct Signature {
  std::string_view start;
  std::string_view meaning;
};

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr std::array marks{
    Signature{utf8_mark, "UTF-8"},           Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"},
    Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Signature{"\xFF\xFE", "UTF-16LE"},
    Signature{"\xFE\xFF", "UTF-16BE"},
};

constexpr std::array other_formats{
    Signature{"PK\x03\x04",
              "a spreadsheet (.xlsx, .ods) or another zip archive. Save it as CSV or plain text."},
    Signature{"\xD0\xCF\x11\xE0",
              "a spreadsheet (.xls) or another Office document. Save it as CSV or plain text."},
    Signature{"\x1F\x8B", "a gzip archive. Unpack it first."},
    Signature{"%PDF-", "a PDF document. Save it as plain text."},
    Signature{"{\\rtf", "a rich-text document. Save it as plain text."},
};

std::string size_in_words(std::size_t bytes) {
  constexpr std::size_t mebibyte = 1 << 20;
  return bytes % mebibyte == 0 ? std::to_string(bytes / mebibyte) + " MiB"
                               : std::to_string(bytes) + " bytes";
}

// Unmarked UTF-16 and UTF-32 show in the zero bytes that pad their ASCII characters.
std::string wide_encoding(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 4] += head[i] == 0 ? 1 : 0;

  const std::size_t quads = head.size() / 4;
  if (quads > 0 && zeros[3] == quads && zeros[2] > quads / 2) return "UTF-32LE";
  if (quads > 0 && zeros[0] == quads && zeros[1] > quads / 2) return "UTF-32BE";

  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  const bool fills_a_third = std::max(even, odd) * 3 >= head.size() / 2;
  if (fills_a_third && odd > 4 * even) return "UTF-16LE";
  if (fills_a_third && even > 4 * odd) return "UTF-16BE";
  return {};
}

// DOS ends a file with Ctrl-Z.
void drop_end_marker(std::string& text) {
  const std::size_t marker = text.find('\x1A');
  if (marker != text.npos && text.find_first_not_of("\x1A\r\n", marker) == text.npos) {
    text.resize(marker);
  }
}

void refuse_binary(std::string_view text, const std::string& file) {
  const auto is_control = [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); };
  const auto found = std::find_if(text.begin(), text.end(), is_control);
  if (found == text.end()) return;
  throw InputError({file, detail::line_after({text.begin(), found})},
                   "this line holds control character " + std::to_string(*found) +
                       ", so the file is binary or damaged, not plain text.");
}

// Also drops byte-order marks, which joining files leaves at the start of any line.
void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool starts_line = kept == 0 || text[kept - 1] == '\n';
    if (starts_line && std::string_view(text).substr(i).starts_with(utf8_mark)) {
      i += utf8_mark.size() - 1;
    } else if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

// One encoding is named for all files of a run, and a code page would garble those in UTF-8.
void refuse_utf8_as_code_page(std::string_view bytes, const std::string& file,
                              const std::string& named) {
  const auto special = std::find_if_not(bytes.begin(), bytes.end(), detail::is_ascii);
  if (special == bytes.end() || detail::utf8_prefix(bytes) != bytes.size()) return;
  if (bytes.find('\0') != bytes.npos || detail::to_utf8(bytes, named).text == bytes) return;
  throw InputError({file, detail::line_after({bytes.begin(), special})},
                   "this line looks like UTF-8, not " + named +
                       ". Save every file as UTF-8 and leave out --encoding.");
}

std::string evident_encoding(std::string_view bytes, const std::string& file,
                             const std::string& named) {
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) return std::string(encoding);
  }
  if (named.empty()) return wide_encoding(bytes);
  refuse_utf8_as_code_page(bytes, file, named);
  return named;
}

std::string convert_all(std::string_view bytes, const std::string& file,
                        const std::string& encoding) {
  detail::Conversion converted = detail::to_utf8(bytes, encoding);
  if (converted.complete) return std::move(converted.text);
  throw InputError({file, detail::line_after(converted.text)},
                   "this line is not valid " + encoding +
                       ", so the file is damaged, binary or in another encoding.");
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const Place place{path.string()};
  const auto unreadable = [&](int code) {
    if (code == EISDIR) return InputError(place, "this is a folder, not a file.");
    return InputError(place, "cannot read the file: " + std::system_category().message(code) + ".");
  };
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= limit) return;
    throw InputError(place, "the file is larger than the limit of " + size_in_words(limit) + ".");
  };

  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"), close);
  if (!file) throw unreadable(errno);

  std::string bytes;
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    check_size(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get())) throw unreadable(errno);
  return bytes;
}

std::string decode(std::string bytes, const std::string& file, const std::string& encoding) {
  for (const auto& [start, format] : other_formats) {
    if (bytes.starts_with(start)) throw InputError({file}, "this is "s.append(format));
  }
  const std::string evident = evident_encoding(bytes, file, encoding);
  std::string text = evident.empty() ? std::move(bytes) : convert_all(bytes, file, evident);

  // Control characters and line ends are the same bytes in UTF-8 and in every code page.
  drop_end_marker(text);
  refuse_binary(text, file);
  unify_line_ends(text);
  if (detail::utf8_prefix(text) == text.size()) return text;
  return convert_all(text, file, detail::detect_code_page(text, file));
}

std::string detail::encoding_of(std::string_view bytes, const std::string& file,
                                const std::string& named) {
  if (std::string evident = evident_encoding(bytes, file, named); !evident.empty()) return evident;
  std::string text(bytes);
  drop_end_marker(text);
  unify_line_ends(text);
  return utf8_prefix(text) == text.size() ? "UTF-8" : detect_code_page(text, file);
}

std::string read_text(const std::filesystem::path& path, std::size_t limit,
                      const std::string& encoding) {
  return decode(read_bytes(path, limit), path.string(), encoding);
}

}  // namespace exadevs::text
