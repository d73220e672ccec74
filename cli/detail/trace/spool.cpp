#include <exadevs/cli/detail/trace/spool.hpp>

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace exadevs::detail {

Spool::Spool(const std::filesystem::path& neighbour) : name_(neighbour.string() + ".XXXXXX") {
  int descriptor = mkstemp(name_.data());
  if (descriptor < 0) {
    name_ = std::filesystem::temp_directory_path() / "exadevs.XXXXXX";
    descriptor = mkstemp(name_.data());
  }
  if (descriptor < 0)
    throw std::system_error(errno, std::system_category(), name_ + ": cannot create the file");
  ::close(descriptor);
  out_.emplace(name_);
  in_.open(name_, std::ios::binary);
  std::filesystem::remove(name_);
}

void Spool::for_each_line(const std::function<void(std::string_view)>& visit) {
  out_->close();
  for (std::string line; std::getline(in_, line);) visit(line);
  if (!in_.eof()) throw std::runtime_error(name_ + ": cannot read the file back");
}

}  // namespace exadevs::detail
