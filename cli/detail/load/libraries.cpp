#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/load/library_file.hpp>
#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include <boost/core/demangle.hpp>
#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace exadevs::detail::load {
namespace {

std::vector<Library> loaded_libraries;

/// The class that a symbol describes to the kernel, if it is one that a user may have written.
std::optional<std::string> described_class(const std::string& symbol) {
  if (!symbol.starts_with("_ZN7exadevs6detail")) return std::nullopt;
  const std::string name = boost::core::demangle(symbol.c_str());
  for (const std::string_view prefix :
       {"exadevs::detail::state_type<", "exadevs::detail::message_type<"}) {
    if (!name.starts_with(prefix)) continue;
    // The mangled names of built-in types, and of those in std and exadevs, begin otherwise.
    const std::string_view argument = std::string_view(symbol).substr(symbol.find("_typeI") + 6);
    if (std::isdigit(argument[argument[0] == 'N' ? 1 : 0]) != 0)
      return name.substr(prefix.size(), name.size() - prefix.size() - 1);
  }
  return std::nullopt;
}

class Loader {
 public:
  explicit Loader(Catalog& catalog) : catalog_(catalog) {
    for (const ddml::NativeType& type : library()) owners_[type.name] = "a building block";
    for (const ModelEntry& entry : catalog) owners_[entry.name] = "a model of the program";
  }

  void load(const std::string& path) {
    path_ = path;
    const LibraryFile file = examine(path);
    if (std::ranges::count(loaded_libraries, file.hash, &Library::hash) != 0) return;
    check_symbols(file);
    // With a slash in it, the loader does not search its own folders.
    const std::string absolute = std::filesystem::absolute(path).string();
    for (ModelEntry& entry : models_of(open(absolute))) {
      check(entry);
      owners_[entry.name] = "a model of " + path;
      if (entry.revision.empty())
        entry.revision = fmt::format("{:016x}, the hash of its library", file.hash);
      catalog_.push_back(std::move(entry));
    }
    loaded_libraries.push_back({absolute, file.hash});
  }

 private:
  static constexpr const char* entry_point = "exadevs_plugin_catalog";

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError({path_}, cause); }

  void check_symbols(const LibraryFile& file) const {
    if (std::ranges::count(file.defined, entry_point) == 0)
      refuse("the library has no models: it does not define exadevs::plugin_catalog().");
    // Its sanitizer would end the process.
    if (std::ranges::count(file.undefined, "__asan_init") != 0 &&
        dlsym(RTLD_DEFAULT, "__asan_init") == nullptr) {
      refuse("the library was built with -fsanitize=address, and this program was not.");
    }
    // The dynamic linker would take two such classes for one.
    for (const std::string& symbol : file.defined) {
      const auto defines = [&](void* handle) { return dlsym(handle, symbol.c_str()) != nullptr; };
      if (const auto name = described_class(symbol); name && std::ranges::any_of(handles_, defines))
        refuse(
            fmt::format("the program or another library has a class '{}' too. Link this one to "
                        "exadevs::plugin, or compile it with -fvisibility=hidden.",
                        *name));
    }
  }

  void* open(const std::string& absolute) {
    void* const handle = dlopen(absolute.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle != nullptr) return handles_.emplace_back(handle);
    const std::string cause = dlerror();
    const std::string undefined = "undefined symbol: ";
    const std::size_t at = cause.find(undefined);
    if (at == std::string::npos) refuse("cannot load it: " + cause);
    const std::string name = boost::core::demangle(cause.c_str() + at + undefined.size());
    const bool exports = dlsym(RTLD_DEFAULT, "_ZTIN7exadevs10InputErrorE") != nullptr;
    refuse(fmt::format("the library needs '{}', which nothing defines. {}", name,
                       exports ? "Link it to the source or library that does."
                               : "A program that loads libraries needs CMake's ENABLE_EXPORTS."));
  }

  Catalog models_of(void* handle) const {
    Catalog models;
    try {
      models = reinterpret_cast<Catalog (*)()>(dlsym(handle, entry_point))();
    } catch (const std::exception& error) {
      refuse(fmt::format("its plugin_catalog() failed: {}", error.what()));
    } catch (...) {
      refuse("its plugin_catalog() threw something that is not a std::exception.");
    }
    if (models.empty()) refuse("the library has no models: its plugin_catalog() returns none.");
    return models;
  }

  void check(const ModelEntry& entry) const {
    const std::string& name = entry.name;
    if (name.empty() || name.starts_with('-') || name.find('=') != std::string::npos ||
        ModelSource{name}.is_file()) {
      refuse(fmt::format(
          "'{}' cannot name a model, as it would be taken for an option, a parameter or a file.",
          name));
    }
    if (const auto owner = owners_.find(name); owner != owners_.end())
      refuse(fmt::format("its model '{}' has the name of {}. Rename it.", name, owner->second));
    if (!entry.build) refuse(fmt::format("its model '{}' has no 'build' function.", name));
    std::set<std::string> parameters;
    for (const Parameter& parameter : entry.parameters) {
      if (!parameters.insert(parameter.name).second)
        refuse(fmt::format("its model '{}' has two parameters '{}'.", name, parameter.name));
    }
  }

  Catalog& catalog_;
  std::string path_;
  std::map<std::string, std::string> owners_;
  std::vector<void*> handles_{RTLD_DEFAULT};
};

/// Nodes that have different files under one name would simulate different models.
void require_same_everywhere(Job& job) {
  std::string hashes;
  for (const Library& one : loaded_libraries) hashes += fmt::format("{:016x}", one.hash);
  const std::string of_first = job.transport().broadcast(hashes);
  job.together([&] {
    if (hashes == of_first) return;
    const auto differs = std::ranges::mismatch(hashes, of_first).in1 - hashes.begin();
    const std::size_t number = std::min<std::size_t>(differs / 16, loaded_libraries.size() - 1);
    throw InputError({loaded_libraries[number].path},
                     fmt::format("rank {} has another file here than rank 0.", job.rank()));
  });
}

}  // namespace

std::vector<std::string> take_paths(std::vector<std::string>& words) {
  const std::string option = "--load";
  std::vector<std::string> paths;
  for (auto word = words.begin(); word != words.end() && *word != "--";) {
    auto next = word + 1;
    if (*word == option) {
      paths.push_back(next == words.end() || next->starts_with("--") ? "" : *next++);
    } else if (word->starts_with(option + '=')) {
      paths.push_back(word->substr(option.size() + 1));
    } else {
      word = next;
      continue;
    }
    if (paths.back().empty()) throw InputError("--load needs a FILE");
    word = words.erase(word, next);
  }
  return paths;
}

Catalog with_libraries(Catalog catalog, const std::vector<std::string>& paths, Job& job) {
  if (paths.empty()) return catalog;
  job.together([&] {
    try {
      Loader loader(catalog);
      for (const std::string& path : paths) loader.load(path);
    } catch (const InputError& error) {
      if (job.rank() == 0) throw;
      throw InputError(fmt::format("on rank {}: {}", job.rank(), error.what()));
    }
  });
  require_same_everywhere(job);
  return catalog;
}

const std::vector<Library>& libraries() { return loaded_libraries; }

std::vector<std::string> options() {
  std::vector<std::string> words;
  for (const Library& one : loaded_libraries) words.push_back("--load=" + one.path);
  return words;
}

}  // namespace exadevs::detail::load
