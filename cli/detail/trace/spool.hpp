#pragma once

#include <exadevs/text/detail/output_file.hpp>

#include <fstream>
#include <functional>
#include <optional>
#include <string>

namespace exadevs::detail {

/// Keeps lines on disk for a second pass. Its file has no name, so a killed run leaves nothing.
class Spool {
 public:
  /// Uses the disk of `neighbour` if it can, as the temporary folder may be in memory.
  explicit Spool(const std::filesystem::path& neighbour);

  void write(std::string_view lines) { out_->write(lines); }
  /// Once, after the last write.
  void for_each_line(const std::function<void(std::string_view)>& visit);

 private:
  std::string name_;
  std::optional<text::OutputFile> out_;
  std::ifstream in_;
};

}  // namespace exadevs::detail
