#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/error.hpp>

#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace exadevs::text {

OutputFile::OutputFile(const std::filesystem::path& path)
    : name_(path.string()), file_(std::fopen(path.c_str(), "wbe")) {
  if (file_) return;
  const std::string cause = std::system_category().message(errno);
  throw InputError({name_}, "cannot create the file: " + cause + ".");
}

OutputFile::OutputFile(const std::filesystem::path& path, std::uintmax_t size)
    : name_(path.string()), file_(std::fopen(path.c_str(), "abe")) {
  if (file_ && ftruncate(fileno(file_.get()), static_cast<off_t>(size)) == 0) return;
  const std::string cause = std::system_category().message(errno);
  throw InputError({name_}, "cannot continue the file: " + cause + ".");
}

void OutputFile::write(std::string_view bytes) {
  require_open();
  if (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, file_.get()) != 1) fail();
}

void OutputFile::flush() {
  require_open();
  if (std::fflush(file_.get()) != 0) fail();
}

void OutputFile::sync() {
  flush();
  // A pipe or a device has no disk.
  if (fsync(fileno(file_.get())) != 0 && errno != EINVAL && errno != EROFS) fail();
}

void OutputFile::close() {
  require_open();
  if (std::fclose(file_.release()) != 0) fail();
}

void OutputFile::require_open() const {
  if (!file_) throw std::logic_error(name_ + ": the file is already closed");
}

// Closing keeps a later write from succeeding and leaving a hole in the file.
void OutputFile::fail() {
  const int cause = errno;
  file_.reset();
  throw std::system_error(cause, std::system_category(), name_ + ": cannot write the file");
}

}  // namespace exadevs::text
