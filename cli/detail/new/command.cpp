#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace exadevs::detail {
namespace project {
namespace {

namespace fs = std::filesystem;
using Fillings = std::map<std::string, std::string>;

// CMake writes `files`, the paths and texts of the folder project/, and `installed_package`, the
// way from an installed program to its CMake package.
#include "project_files.inc"

/// It goes into a file's name, C++ text, CMake, YAML and a shell script, always as it is.
void check_name(const std::string& name, const Catalog& catalog) {
  constexpr std::size_t longest = 100;
  const auto is_odd = [](char c) { return std::isalnum(c & 0xFF) == 0 && c != '-' && c != '_'; };
  if (name.empty() || name.size() > longest || name[0] == '-' ||
      std::ranges::any_of(name, is_odd)) {
    throw InputError(fmt::format(
        "'{}' cannot name a project and its model. Use up to {} ASCII letters, digits, - and _, "
        "and no - first, as in my-model.",
        text::printable(name), longest));
  }
  if (std::ranges::count(catalog, name, &ModelEntry::name) != 0 ||
      std::ranges::count(library(), name, &ddml::NativeType::name) != 0) {
    throw InputError(fmt::format(
        "'{0}' is the name of a built-in model or block. Choose another, such as my-{0}.", name));
  }
}

/// The folder of exadevs-config.cmake beside an installed program or in its build, or else nothing.
fs::path package_of(const fs::path& program) {
  for (const char* relative : {installed_package, "."}) {
    fs::path folder = (program.parent_path() / relative / "").lexically_normal().parent_path();
    if (std::error_code ignored; fs::exists(folder / "exadevs-config.cmake", ignored))
      return folder;
  }
  return {};
}

std::string cmake_word(const std::string& text) {
  std::string word = "\"";
  for (const char c : text) {
    if (std::string_view("\\\"$;").find(c) != std::string_view::npos) word += '\\';
    word += c;
  }
  return word + '"';
}

/// The program's plain name, if that is how the shell finds it.
std::string typed_name(const fs::path& program) {
  const char* const folders = std::getenv("PATH");
  for (const std::string& folder : sweep::split(folders != nullptr ? folders : "", ':')) {
    std::error_code ignored;
    const fs::path found = fs::path(folder) / "exadevs";
    if (!fs::exists(found, ignored)) continue;
    if (found.is_absolute() && fs::equivalent(found, program, ignored)) return "exadevs";
    break;
  }
  return sweep::shell_word(program);
}

Fillings fillings_for(const std::string& name) {
  const fs::path program = fs::read_symlink("/proc/self/exe");
  const std::string commands = fmt::format(
      "cmake -B build && cmake --build build\n"
      "ctest --test-dir build\n"
      "{0} run {1} --load build/lib{1}.so\n"
      "mpirun -n 2 {0} run model.yaml --load build/lib{1}.so\n"
      "sbatch job.sh stations=1000",
      typed_name(program), name);
  return {{"@NAME@", name},
          {"@PROGRAM@", sweep::shell_word(program)},
          {"@PACKAGE@", cmake_word(package_of(program))},
          {"@COMMANDS@", commands}};
}

/// In one pass, as a path may hold what looks like a blank.
std::string filled(std::string_view text, const Fillings& fillings) {
  std::string result;
  while (!text.empty()) {
    const auto blank = std::ranges::find_if(
        fillings, [&](const auto& filling) { return text.starts_with(filling.first); });
    const bool is_blank = blank != fillings.end();
    result += is_blank ? std::string_view(blank->second) : text.substr(0, 1);
    text.remove_prefix(is_blank ? blank->first.size() : 1);
  }
  return result;
}

void make_empty_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::exists(fs::symlink_status(folder, error)) &&
      !(fs::is_directory(folder, error) && fs::is_empty(folder, error))) {
    throw InputError({folder}, "this exists and is not an empty folder. Choose another name.");
  }
  fs::create_directories(folder, error);
  if (error) throw InputError({folder}, "cannot create the folder: " + error.message() + '.');
}

std::string write(const std::string& typed, const Catalog& catalog) {
  const fs::path whole = typed.empty() ? "" : (fs::absolute(typed) / "").lexically_normal();
  const std::string name = whole.parent_path().filename();
  check_name(name, catalog);
  const Fillings fillings = fillings_for(name);
  make_empty_folder(typed);
  for (const auto& [file, text] : files) {
    // Under its real name it would apply to the template's own folder.
    const fs::path path =
        fs::path(typed) / (file == std::string("gitignore") ? ".gitignore" : file);
    fs::create_directories(path.parent_path());
    text::OutputFile out(path);
    out.write(filled(text, fillings));
    out.close();
  }
  std::string next = fmt::format("Wrote the project '{}'. Next:\n\n  cd {}\n", name,
                                 sweep::shell_word(typed.starts_with('-') ? "./" + typed : typed));
  for (const std::string& line : sweep::split(fillings.at("@COMMANDS@"), '\n'))
    next += "  " + line + '\n';
  return next;
}

}  // namespace
}  // namespace project

std::string carry_out(const NewRequest& request, const Catalog& catalog, Job& job) {
  std::string next;
  job.together([&] {
    if (job.rank() == 0) next = project::write(request.folder, catalog);
  });
  return next;
}

}  // namespace exadevs::detail
