#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/ddml/ddml.hpp>
#include <exadevs/mpi/run.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

namespace exadevs::detail {
namespace {

namespace fs = std::filesystem;

/// Writing to a device or a pipe destroys nothing.
bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored))
    return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
  return !destination(a).empty() && destination(a) == destination(b);
}

bool is_regular(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

/// The model file and all that it includes.
std::vector<std::string> files_of(const ModelSource& model) {
  std::vector<std::string> paths;
  const ddml::OpenFile read = ddml::from_disk(model.encoding);
  const auto note = [&](const std::string& path) {
    // A pipe can be read only once.
    return is_regular(path) ? read(paths.emplace_back(path)) : std::string();
  };
  try {
    ddml::load(model.name, note, library());
  } catch (const InputError&) {
    return paths;  // Loading the model in earnest reports it.
  }
  return paths;
}

}  // namespace

fs::path destination(fs::path path) {
  constexpr int max_links = 40;
  std::error_code ignored;
  for (int link = 0; link < max_links && fs::is_symlink(path, ignored); ++link)
    path = path.parent_path() / fs::read_symlink(path, ignored);
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

void refuse_overwriting(const ModelSource& model, const std::string& input,
                        const std::string& partition, const NamedFiles& written) {
  NamedFiles in_use{
      {"the model file", model.is_file() ? model.name : ""},
      {"the file of standard output", "/dev/stdout"},
      {"the file of --input", input_path(input)},
      {"the file of --partition", partition == RunOptions().partition ? "" : partition}};
  for (const load::Library& loaded : load::libraries())
    in_use.emplace_back("a library of --load", loaded.path);
  const auto exists = [](const auto& file) { return is_regular(file.second); };
  if (model.is_file() && !model.is_program() && std::ranges::any_of(written, exists)) {
    for (const std::string& path : files_of(model))
      in_use.emplace_back("a file that the model includes", path);
  }
  for (const auto& [option, path] : written) {
    if (path == "-")
      throw InputError(fmt::format("{} needs a file, as standard output has the summary", option));
    for (const auto& [role, other] : in_use) {
      if (!path.empty() && !other.empty() && is_same_file(path, other))
        throw InputError(fmt::format("{} '{}' would overwrite {}", option, path, role));
    }
    // Nothing is written in a model's formats but JSON, so this is a word in the wrong place.
    if (ModelSource{path}.is_file() && extension_of(path) != ".json" && is_regular(path))
      throw InputError(fmt::format("{} '{}' would overwrite a model file", option, path));
    in_use.emplace_back(fmt::format("the file of {}", option), path);
  }
}

void require_writable(const NamedFiles& written) {
  for (const auto& [option, path] : written) {
    if (path.empty()) continue;
    std::error_code ignored;
    const bool is_new = !fs::exists(path, ignored);
    // Opening a file that is there would empty it, unless it fails.
    if (!is_new && !fs::is_directory(path, ignored) && access(path.c_str(), W_OK) == 0) continue;
    text::OutputFile(path).close();
    if (is_new) fs::remove(destination(path), ignored);
  }
}

}  // namespace exadevs::detail
