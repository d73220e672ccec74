#pragma once

#include <exadevs/ddml/ddml.hpp>

#include <string>
#include <vector>

namespace exadevs::detail::edit {

/// The other files that a model from the page may read. Paths are absolute, with links followed.
struct Access {
  std::vector<std::string> files;
  std::vector<std::string> folders;

  /// What the file on disk includes or names as a GPSS program, and all in `folders`.
  static Access granted_to(const std::string& file, const std::string& encoding,
                           const std::vector<std::string>& folders);

  /// Throws InputError unless the file may be read.
  void require(const std::string& path) const;
  /// The program's types, of which those that read files obey these rules. They point to this.
  ddml::Library library(bool is_for_run) const;
};

}  // namespace exadevs::detail::edit
