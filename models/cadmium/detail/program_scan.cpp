#include "program_scan.hpp"

#include <exadevs/text/detail/read.hpp>

#include "access.hpp"

#include <elf.h>

#include <array>
#include <span>

namespace exadevs::compat {
namespace {

/// Functions with a hidden state, or a result that differs between processes.
constexpr std::array<std::string_view, 21> unsafe_functions{
    "rand",   "random",  "drand48", "lrand48", "mrand48", "strtok",    "time",
    "getpid", "getchar", "fgets",   "system",  "popen",   "exit",      "freopen",
    "scanf",  "remove",  "rename",  "srand",   "srandom", "getrandom", "__isoc99_scanf"};

struct Trace {
  std::string_view in_symbol;
  const char* meaning;
};
constexpr std::array<Trace, 4> unsafe_classes{{{"St14basic_ofstream", "writes files of its own"},
                                               {"St13basic_fstream", "writes files of its own"},
                                               {"St13random_device", "uses std::random_device"},
                                               {"_ZSt3cin", "reads standard input"}}};

bool begins_with_any(std::string_view symbol, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes,
                             [&](std::string_view one) { return symbol.starts_with(one); });
}

/// Whether a variable is the toolchain's or one of the libraries' that this one links.
bool is_of_library(std::string_view symbol) {
  if (!symbol.starts_with("_Z")) {
    return symbol == "stdout" || symbol == "stderr" ||
           begins_with_any(symbol, {"__", "DW.ref.", "completed.", "ompi_"});
  }
  symbol.remove_prefix(2);
  // Type information and guards; the guarded variable has a symbol too.
  if (symbol.starts_with('T') || symbol.starts_with('G')) return true;
  symbol.remove_prefix(std::min(symbol.size(), symbol.find_first_not_of("ZNKL")));
  return begins_with_any(symbol, {"St", "9__gnu_cxx", "7exadevs", "5boost", "3fmt", "8nlohmann"});
}

template <class T>
std::span<const T> table_at(const std::string& file, std::size_t offset, std::size_t bytes) {
  if (offset + bytes > file.size()) throw std::out_of_range("a table ends after the file");
  return {reinterpret_cast<const T*>(file.data() + offset), bytes / sizeof(T)};
}

std::string scan_symbols(const std::string& file) {
  const Elf64_Ehdr& header = table_at<Elf64_Ehdr>(file, 0, sizeof(Elf64_Ehdr))[0];
  const auto sections =
      table_at<Elf64_Shdr>(file, header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  const auto table = std::ranges::find(sections, Elf64_Word{SHT_SYMTAB}, &Elf64_Shdr::sh_type);
  if (table == sections.end()) return "is stripped, so its global variables cannot be seen";
  const auto name_in = [&](std::size_t strings, std::size_t offset) {
    return std::string_view(&file.at(sections[strings].sh_offset + offset));
  };

  std::string variable;
  for (const Elf64_Sym& symbol : table_at<Elf64_Sym>(file, table->sh_offset, table->sh_size)) {
    std::string_view name = name_in(table->sh_link, symbol.st_name);
    name = name.substr(0, name.find('@'));
    if (symbol.st_shndx == SHN_UNDEF && std::ranges::count(unsafe_functions, name) != 0)
      return "calls " + std::string(name);
    for (const Trace& trace : unsafe_classes) {
      if (name.find(trace.in_symbol) != std::string_view::npos) return trace.meaning;
    }
    const int kind = ELF64_ST_TYPE(symbol.st_info);
    if ((kind != STT_OBJECT && kind != STT_TLS) || symbol.st_shndx >= sections.size()) continue;
    const std::string_view section = name_in(header.e_shstrndx, sections[symbol.st_shndx].sh_name);
    const bool is_writable =
        section == ".data" || section == ".bss" || section == ".tdata" || section == ".tbss";
    if (is_writable && variable.empty() && !is_of_library(name)) variable = name;
  }
  if (variable.starts_with("_Z")) variable = demangled(variable.c_str());
  return variable.empty() ? "" : "has the static variable '" + variable + "'";
}

}  // namespace

std::string find_shared_data() {
  try {
    return scan_symbols(text::read_bytes("/proc/self/exe"));
  } catch (const std::exception& error) {
    return std::string("cannot be searched for global variables: ") + error.what();
  }
}

}  // namespace exadevs::compat
