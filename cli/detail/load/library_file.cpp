#include <exadevs/cli/detail/load/library_file.hpp>
#include <exadevs/cli/detail/load/stamp.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/error.hpp>

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <cstring>
#include <filesystem>

namespace exadevs::detail::load {
namespace {

constexpr std::size_t largest_library = std::size_t{2} << 30;

using ElfHeader = ElfW(Ehdr);
using ElfSection = ElfW(Shdr);
using ElfSymbol = ElfW(Sym);

const ElfHeader& own_elf_header() {
  Dl_info program{};
  dladdr(&largest_library, &program);
  return *static_cast<const ElfHeader*>(program.dli_fbase);
}

class Examination {
 public:
  explicit Examination(const std::string& path)
      : path_(path), bytes_(text::read_bytes(path, largest_library)) {}

  LibraryFile result() const {
    const ElfHeader header = checked_header();
    LibraryFile file{mix(0, bytes_)};
    const auto section = [&](std::size_t number) {
      return read<ElfSection>(header.e_shoff + number * sizeof(ElfSection));
    };
    // The table of sections comes last, so this also finds a file that a linker is still writing.
    for (std::size_t number = 0; number < header.e_shnum; ++number) {
      if (const ElfSection table = section(number); table.sh_type == SHT_DYNSYM)
        list_symbols(table, section(table.sh_link), file);
    }
    check_stamps();
    return file;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError({path_}, cause); }

  std::string_view from(std::size_t offset, std::size_t least) const {
    if (offset > bytes_.size() || bytes_.size() - offset < least)
      refuse("the library is cut short or damaged. Build it again.");
    return std::string_view(bytes_).substr(offset);
  }

  template <class Record>
  Record read(std::size_t offset) const {
    Record record;
    std::memcpy(&record, from(offset, sizeof record).data(), sizeof record);
    return record;
  }

  std::string text_at(std::size_t offset) const { return from(offset, 0).data(); }

  ElfHeader checked_header() const {
    const char* const not_a_library =
        "this is not a shared library. --load takes a file such as libmine.so; 'exadevs new' "
        "writes a project that builds one.";
    if (!bytes_.starts_with(ELFMAG)) refuse(not_a_library);
    const auto header = read<ElfHeader>(0);
    const ElfHeader& own = own_elf_header();
    if (header.e_machine != own.e_machine || header.e_ident[EI_CLASS] != own.e_ident[EI_CLASS])
      refuse("it was built for another kind of processor. Build it again on this machine.");
    if (header.e_type != ET_DYN) refuse(not_a_library);
    return header;
  }

  void list_symbols(const ElfSection& table, const ElfSection& names, LibraryFile& file) const {
    for (std::size_t at = 0; at < table.sh_size; at += sizeof(ElfSymbol)) {
      const auto symbol = read<ElfSymbol>(table.sh_offset + at);
      (symbol.st_shndx == SHN_UNDEF ? file.undefined : file.defined)
          .push_back(text_at(names.sh_offset + symbol.st_name));
    }
  }

  /// There is one for each source file that includes the header.
  void check_stamps() const {
    const std::string mark = EXADEVS_STAMP_MARK;
    std::size_t at = bytes_.find(mark);
    // A program has the mark, for this search, and nothing after it.
    if (at == std::string::npos || text_at(at) == mark) {
      refuse(
          "this is not a library of exadevs models: none of its sources includes "
          "<exadevs/cli/plugin.hpp>.");
    }
    for (; at != std::string::npos; at = bytes_.find(mark, at + 1))
      compare(sweep::split(text_at(at + mark.size()), '\n'));
  }

  void compare(sweep::Words stamp) const {
    const sweep::Words own = sweep::split(EXADEVS_STAMP, '\n');
    stamp.resize(own.size());
    for (std::size_t line = 0; line < own.size(); ++line) {
      if (stamp[line] == own[line]) continue;
      const std::size_t colon = own[line].find(':');
      refuse(fmt::format(
          "the library does not fit this program: the {} is {} there, and {} here. Build it again "
          "against this exadevs, with the flags of exadevs::plugin.",
          own[line].substr(0, colon),
          text::printable(stamp[line].substr(std::min(colon + 2, stamp[line].size()), 60)),
          own[line].substr(colon + 2)));
    }
  }

  std::string path_;
  std::string bytes_;
};

}  // namespace

LibraryFile examine(const std::string& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error) throw InputError({path}, "cannot load it: " + error.message() + '.');
  if (!is_regular_file(status))
    throw InputError({path}, "this is not a regular file. --load takes one such as libmine.so.");
  return Examination(path).result();
}

}  // namespace exadevs::detail::load
