#include <exadevs/cli/detail/edit/access.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/ddml/detail/native_body.hpp>
#include <exadevs/ddml/detail/read.hpp>

#include <algorithm>
#include <filesystem>

namespace exadevs::detail::edit {
namespace {

/// The library, calling `notice` before each GPSS program is read.
ddml::Library watching_programs(const std::function<void(const std::string&)>& notice) {
  ddml::Library types = detail::library();
  ddml::NativeType& gpss = *std::ranges::find(types, "Gpss", &ddml::NativeType::name);
  gpss.specialise = [notice, read = gpss.specialise](ddml::NativeType& type,
                                                     const ddml::Configuration& given) {
    try {
      notice(given.path("program"));
    } catch (const InputError& error) {
      throw ddml::Fault(given.site("program").where, error.what());
    }
    read(type, given);
  };
  return types;
}

}  // namespace

Access Access::granted_to(const std::string& file, const std::string& encoding,
                          const std::vector<std::string>& folders) {
  Access access;
  for (const std::string& folder : folders) {
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored))
      throw InputError("--allow-files: '" + folder + "' is not a folder");
    access.folders.push_back((destination(folder) / "").string());
  }
  const auto grant = [&](const std::string& path) {
    access.files.push_back(destination(path).string());
  };
  const auto open = [&](const std::string& path) {
    grant(path);
    return ddml::from_disk(encoding)(path);
  };
  try {
    ddml::load(file, open, watching_programs(grant));
  } catch (const InputError&) {
    return access;  // The page shows the errors.
  }
  return access;
}

void Access::require(const std::string& path) const {
  const std::string real = destination(path).string();
  const auto holds = [&](const std::string& folder) { return real.starts_with(folder); };
  if (std::ranges::count(files, real) != 0 || std::ranges::any_of(folders, holds)) return;
  throw InputError({path},
                   "the editor reads only the files that the model named when it started. Save, "
                   "and start it again, or give it --allow-files DIR.");
}

ddml::Library Access::library(bool is_for_run) const {
  ddml::Library types = watching_programs([this](const std::string& path) { require(path); });
  for (ddml::NativeType& type : types) {
    // These two learn the name of their file, or read it, only as they run.
    if (!is_for_run || (type.name != "FileReader" && type.name != "Listener")) continue;
    type.atomic = [make = type.atomic,
                   polls = type.name == "Listener"](const ddml::Configuration& given) {
      if (polls && !given.has("file")) return make(given);
      throw std::invalid_argument(
          "a run in the editor reads no files. Save the model, and use 'exadevs run'.");
    };
  }
  return types;
}

}  // namespace exadevs::detail::edit
