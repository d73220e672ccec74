#pragma once

#include <exadevs/gpss/detail/read/saved.hpp>

#include <map>
#include <set>

namespace exadevs::gpss {

/// The files that a program may use: those in its own folder, and in those that the user allows.
class Folder {
 public:
  Folder(std::string program, const Options& options)
      : program_(std::move(program)), encoding_(options.encoding), allowed_(options.folders) {}

  /// The path of a file that the program names. DOS's backslashes and letter case are allowed for.
  std::string locate(const Field& name) const;
  /// Reads the program, or a file that it includes.
  SavedText read_source(const std::string& path, Findings& findings);
  /// Reads a file of data, once. Empty if there is none.
  const std::optional<std::string>& read_data(const std::string& path, const text::Place& place);
  std::vector<std::string> sources() const { return {sources_.begin(), sources_.end()}; }
  void refuse_overwriting(const std::string& path, const text::Place& place) const;

 private:
  std::string program_;
  std::string encoding_;
  std::vector<std::string> allowed_;
  std::set<std::string> sources_;
  std::map<std::string, std::optional<std::string>> data_;
};

}  // namespace exadevs::gpss
