#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace exadevs::text {

/// A buffered file whose every failure throws with the file's name and the cause.
/// Call close() when done: the destructor also closes, but cannot report a full disk.
class OutputFile {
 public:
  /// Creates or empties the file. Throws InputError if it cannot.
  explicit OutputFile(const std::filesystem::path& path);
  /// Keeps the first `size` bytes of an existing file, and goes on from there.
  OutputFile(const std::filesystem::path& path, std::uintmax_t size);

  /// These throw std::system_error if the bytes cannot be stored, which also closes the file.
  void write(std::string_view bytes);
  void flush();
  /// Returns once all that was written is on the disk.
  void sync();
  void close();

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void require_open() const;
  [[noreturn]] void fail();

  std::string name_;
  std::unique_ptr<std::FILE, Close> file_;
};

}  // namespace exadevs::text
