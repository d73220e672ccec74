#include <exadevs/cli/detail/resumable_file.hpp>
#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/text/error.hpp>

#include <filesystem>
#include <fstream>

namespace exadevs::detail {
namespace {

namespace fs = std::filesystem;

/// A hash of the last bytes before `size`, which recognises the file even if it has been moved.
std::optional<std::uint64_t> mark_of(const std::string& path, std::uint64_t size) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return std::nullopt;
  std::string tail(std::min<std::uint64_t>(size, 4096), '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(size - tail.size()));
  if (!file.read(tail.data(), static_cast<std::streamsize>(tail.size()))) return std::nullopt;
  return mix(0, tail);
}

}  // namespace

void ResumableFile::append() {
  if (std::error_code ignored; !fs::is_regular_file(path_, ignored)) return open();
  file_.emplace(path_, fs::file_size(path_));
}

std::string ResumableFile::save() {
  file_->sync();
  if (!fs::is_regular_file(path_)) return "";
  const std::uint64_t size = fs::file_size(path_);
  Writer out;
  out.put(size);
  out.put(mark_of(path_, size).value_or(0));
  out.put_text(fs::weakly_canonical(fs::absolute(path_)).string());
  return std::string(out.view());
}

bool ResumableFile::resume(std::string_view saved) {
  if (saved.empty()) return false;
  Reader in(saved);
  const auto size = in.get<std::uint64_t>();
  if (const auto mark = in.get<std::uint64_t>(); mark_of(path_, size) == mark) {
    file_.emplace(path_, size);
    return true;
  }
  if (std::error_code ignored; fs::weakly_canonical(fs::absolute(path_), ignored) != in.get_text())
    return false;
  throw InputError({path_},
                   "the rows that this file had at the checkpoint are missing or changed. Put them "
                   "back, or name another file for the rows that are still to come.");
}

}  // namespace exadevs::detail
