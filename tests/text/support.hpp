#pragma once

#include <exadevs/text/error.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

namespace exadevs::text {

/// The message of the exception that `action` throws.
template <class Error = InputError, class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

class ScratchFile {
 public:
  explicit ScratchFile(const std::string& bytes) { std::ofstream(path, std::ios::binary) << bytes; }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::filesystem::remove(path); }

  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("exadevs text " + std::to_string(getpid()));
};

}  // namespace exadevs::text
