#pragma once

#include <exadevs/gpss/detail/read/statements.hpp>

namespace exadevs::gpss {

/// A program that has been read and checked, and can be compiled for any values of its constants.
class SourceProgram {
 public:
  /// `is_open` makes it a component, with ports.
  SourceProgram(const std::optional<std::string>& bytes, const std::string& path,
                const Options& options, bool is_open);

  const Findings& findings() const { return findings_; }
  const std::vector<Parameter>& constants() const { return constants_; }
  /// With the constants as written.
  const Program& program() const { return *program_; }
  const Listing& listing() const { return listing_; }
  std::vector<std::string> sources() const { return folder_.sources(); }
  /// Changes whenever the behaviour does.
  std::string revision() const;

  /// Throws InputError if the program, or an argument, is wrong.
  std::shared_ptr<const Program> compile(const Arguments& arguments);

 private:
  std::shared_ptr<Program> compile(const Arguments* arguments, Findings& findings);

  Options options_;
  bool is_open_;
  Folder folder_;
  Findings findings_;
  Listing listing_;
  std::pair<Dialect, std::string> dialect_;
  std::optional<std::string> standard_input_;
  std::vector<Parameter> constants_;
  std::shared_ptr<const Program> program_;
};

}  // namespace exadevs::gpss
