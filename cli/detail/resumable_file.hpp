#pragma once

#include <exadevs/text/detail/output_file.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace exadevs::detail {

/// A file of rows that a resumed run carries on from where its checkpoint was saved.
class ResumableFile {
 public:
  explicit ResumableFile(std::string path) : path_(std::move(path)) {}

  const std::string& path() const { return path_; }

  void open() { file_.emplace(path_); }
  /// Keeps what the file has.
  void append();
  void flush() { file_->flush(); }
  void write(std::string_view bytes) { file_->write(bytes); }
  void close() { file_->close(); }

  std::string save();
  /// Cuts the file back to what was saved, and opens it. Returns false, with nothing opened, if
  /// this is another file; throws InputError if it is the same one but has lost what was saved.
  bool resume(std::string_view saved);

 private:
  std::string path_;
  std::optional<text::OutputFile> file_;
};

}  // namespace exadevs::detail
