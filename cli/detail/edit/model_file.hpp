#pragma once

#include <exadevs/cli/detail/model_source.hpp>

#include <optional>
#include <stdexcept>
#include <string>

namespace exadevs::detail::edit {

/// The file is no longer what the page was given.
struct Conflict : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The one file that the editor writes. Texts are UTF-8 with "\n" line ends.
class ModelFile {
 public:
  struct Contents {
    std::string text;
    /// Stands for the bytes on disk; empty if there is no file yet.
    std::string revision;
  };
  struct Saved {
    std::string revision;
    /// What the user should know; mostly nothing.
    std::string remark;
  };

  /// Throws InputError unless it names a model file that exists or could be made.
  explicit ModelFile(ModelSource source);

  Contents read() const;
  /// Replaces the file in one step, in its own encoding and line ends. Throws Conflict unless the
  /// file has that revision.
  Saved save(const std::string& text, const std::string& revision);

 private:
  std::optional<std::string> bytes() const;
  bool reads_as(const std::string& bytes, const std::string& text) const;

  ModelSource source_;
  /// With links followed, once, so that saving neither replaces a link nor follows a new one.
  std::string target_;
};

}  // namespace exadevs::detail::edit
