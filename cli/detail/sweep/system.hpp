#pragma once

#include <optional>
#include <string>
#include <vector>

// Files, processes and signals, as a sweep uses them. No shell is ever involved.
namespace exadevs::detail::sweep {

using Words = std::vector<std::string>;

/// Nothing if the file is absent.
std::optional<std::string> read_file(const std::string& path);
/// The first line, or empty text if the file is absent.
std::string read_line(const std::string& path);
/// A reader sees the old contents or the new, never a part. The permissions stay.
void replace_file(const std::string& path, const std::string& contents);

/// Without empty pieces.
Words split(const std::string& text, char separator);
std::string join(const Words& words, const std::string& separator);
/// The word as bash reads it back, always on one line.
std::string shell_word(const std::string& word);
std::string shell_line(const Words& words);

std::string host_name();
bool is_installed(const std::string& program);

/// Keeps a second sweep out of a folder for as long as it lives.
class FolderLock {
 public:
  explicit FolderLock(const std::string& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_;
};

/// From now on SIGINT and SIGTERM only end the child that is running, and set was_interrupted.
void catch_interrupts();
bool was_interrupted();

struct Ending {
  /// As a shell gives it: 128 + N after signal N.
  int status = 0;
  bool timed_out = false;
};

/// Runs a command with its standard output and error in new files. 0 seconds is no limit.
Ending execute(const Words& command, const std::string& out, const std::string& errors,
               double seconds);

/// The standard output of a command that runs in `folder`. Throws its errors if it fails.
std::string ask(const Words& command, const std::string& folder = ".");

}  // namespace exadevs::detail::sweep
