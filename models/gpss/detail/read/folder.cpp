#include <exadevs/gpss/detail/limits.hpp>
#include <exadevs/gpss/detail/read/folder.hpp>
#include <exadevs/text/detail/read.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace exadevs::gpss {
namespace {

namespace fs = std::filesystem;

/// With links followed; empty if that fails.
fs::path real_path(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, error), error);
  return error ? fs::path() : real;
}

bool is_within(const fs::path& file, const fs::path& folder) {
  const fs::path relative = file.lexically_relative(folder);
  return !folder.empty() && !relative.empty() && *relative.begin() != "..";
}

fs::path entry_in_any_case(const fs::path& folder, const fs::path& name) {
  std::error_code error;
  if (fs::exists(fs::symlink_status(folder / name, error))) return folder / name;
  std::set<fs::path> alike;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    if (folded(entry->path().filename().string()) == folded(name.string()))
      alike.insert(entry->path().filename());
  }
  return folder / (alike.empty() ? name : *alike.begin());
}

}  // namespace

std::string Folder::locate(const Field& name) const {
  std::string written = name.text;
  std::replace(written.begin(), written.end(), '\\', '/');
  if (written.empty()) name.refuse("the name of a file is missing.");
  if (written.size() > 1 && written[1] == ':')
    name.refuse(name.quoted() + " is on a DOS drive. Name the file from the program's folder.");
  const fs::path home = fs::path(program_).parent_path();
  fs::path path = home;
  // Without "..", whose meaning after a link or a missing folder is not what it seems.
  for (const fs::path& step : fs::path(written).lexically_normal())
    path = entry_in_any_case(path, step);

  const fs::path real = real_path(path);
  std::error_code ignored;
  const auto allows = [&](const fs::path& folder) { return is_within(real, real_path(folder)); };
  // What is still a link leads nowhere yet, and writing would follow it.
  if (!fs::is_symlink(real, ignored) &&
      (allows(home) || std::any_of(allowed_.begin(), allowed_.end(), allows)))
    return path.string();
  name.refuse(name.quoted() +
              " is outside the program's folder. Allow its folder with --allow-files DIR.");
}

SavedText Folder::read_source(const std::string& path, Findings& findings) {
  sources_.insert(path);
  return unpack(text::read_bytes(path, limits::file_bytes), path, encoding_, findings);
}

const std::optional<std::string>& Folder::read_data(const std::string& path,
                                                    const text::Place& place) {
  if (data_.contains(path)) return data_[path];
  try {
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored)) return data_[path];
    return data_[path] = text::read_text(path, limits::file_bytes, encoding_);
  } catch (const InputError& error) {
    throw Fault(place, error.what());
  }
}

void Folder::refuse_overwriting(const std::string& path, const text::Place& place) const {
  std::error_code ignored;
  const auto is_same = [&](const std::string& other) {
    return fs::equivalent(path, other, ignored);
  };
  if (std::any_of(sources_.begin(), sources_.end(), is_same))
    throw Fault(place, fmt::format("writing '{}' would overwrite the program.", path));
  if (fs::exists(path, ignored) ? !fs::is_regular_file(path, ignored)
                                : !fs::is_directory(real_path(path).parent_path(), ignored))
    throw Fault(place, fmt::format("'{}' is not a file in a folder that exists.", path));
}

}  // namespace exadevs::gpss
