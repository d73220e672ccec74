#include <exadevs/cli/detail/edit/limits.hpp>
#include <exadevs/cli/detail/edit/model_file.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/ddml/detail/xml.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <filesystem>

namespace exadevs::detail::edit {
namespace {

std::string revision_of(const std::optional<std::string>& bytes) {
  return bytes ? fmt::format("{:016x}", mix(0, *bytes)) : "";
}

/// How a file spells its text.
struct Spelling {
  std::string encoding = "UTF-8";
  bool has_mark = false;
  std::string line_end = "\n";

  /// Nothing if the encoding lacks a character.
  std::optional<std::string> encode(const std::string& text) const {
    std::string from = has_mark ? "\uFEFF" : "";
    for (const char c : text) from += c == '\n' ? line_end : std::string(1, c);
    iconv_t converter = iconv_open(encoding.c_str(), "UTF-8");
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    std::string to(4 * from.size() + 16, '\0');
    char* in = from.data();
    char* out = to.data();
    std::size_t left = from.size();
    std::size_t room = to.size();
    const bool is_whole = iconv(converter, &in, &left, &out, &room) == 0 &&
                          iconv(converter, nullptr, nullptr, &out, &room) == 0;
    iconv_close(converter);
    return is_whole ? std::optional(to.substr(0, to.size() - room)) : std::nullopt;
  }
};

Spelling spelling_of(const std::string& bytes, const ModelSource& source) {
  Spelling spelling{text::detail::encoding_of(bytes, source.name, source.encoding)};
  const std::string raw = text::detail::to_utf8(bytes, spelling.encoding).text;
  spelling.has_mark = raw.starts_with("\uFEFF");
  if (const std::size_t at = raw.find_first_of("\r\n"); at != std::string::npos && raw[at] == '\r')
    spelling.line_end = raw[at + 1] == '\n' ? "\r\n" : "\r";
  return spelling;
}

std::string decoded(const std::string& bytes, const ModelSource& source) {
  return text::decode(
      bytes, source.name,
      source.encoding.empty() ? ddml::detail::declared_encoding(bytes) : source.encoding);
}

}  // namespace

ModelFile::ModelFile(ModelSource source)
    : source_(std::move(source)), target_(destination(source_.name).string()) {
  namespace fs = std::filesystem;
  if (!source_.is_file() || source_.is_program()) {
    throw InputError(
        {source_.name},
        "the editor takes a model file, whose name ends in .yaml, .yml, .json or .xml.");
  }
  if (std::error_code ignored; !fs::is_directory(fs::path(target_).parent_path(), ignored))
    throw InputError({source_.name}, "its folder does not exist. Make it first.");
  read();
}

std::optional<std::string> ModelFile::bytes() const {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(target_, ignored);
  if (status.type() == fs::file_type::not_found) return std::nullopt;
  if (fs::exists(status) && !fs::is_regular_file(status))
    throw InputError({source_.name}, "it is not a regular file.");
  return text::read_bytes(target_, limits::file_bytes);
}

ModelFile::Contents ModelFile::read() const {
  const std::optional<std::string> found = bytes();
  return {decoded(found.value_or(""), source_), revision_of(found)};
}

bool ModelFile::reads_as(const std::string& bytes, const std::string& text) const {
  try {
    return decoded(bytes, source_) == text;
  } catch (const InputError&) {
    return false;
  }
}

ModelFile::Saved ModelFile::save(const std::string& text, const std::string& revision) {
  const std::optional<std::string> old = bytes();
  if (old && revision_of(old) != revision)
    throw Conflict(source_.name + " has changed on disk since it was opened, so it was not saved.");
  if (old && access(target_.c_str(), W_OK) != 0)
    throw InputError({source_.name}, "the file is read-only.");
  // This also refuses a text that could not be read again.
  const std::string clean = text::decode(text, source_.name);

  // XML from the page declares that it is UTF-8.
  Spelling spelling =
      old && !ddml::detail::is_xml({source_.name, clean}) ? spelling_of(*old, source_) : Spelling();
  std::optional<std::string> fresh = spelling.encode(clean);
  std::string remark;
  if (!fresh || !reads_as(*fresh, clean)) {
    remark = fmt::format("The file is now in UTF-8, as the new text would not survive {}.",
                         spelling.encoding);
    // The mark overrules --encoding.
    fresh = Spelling{"UTF-8", !source_.encoding.empty(), spelling.line_end}.encode(clean);
  }
  if (fresh.value().size() > limits::file_bytes)
    throw InputError({source_.name}, "it would be larger than the editor's limit of 1 MiB.");
  sweep::replace_file(target_, *fresh);
  return {revision_of(fresh), remark};
}

}  // namespace exadevs::detail::edit
