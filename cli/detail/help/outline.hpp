#pragma once

#include <exadevs/core/catalog.hpp>

#include <string>
#include <vector>

namespace exadevs::detail::help {

struct Option {
  /// With its two dashes, or such as MODEL for an argument.
  std::string name;
  /// Such as FILE; empty for a flag and for an argument.
  std::string value;
  std::string help;
  std::string heading;
  std::vector<std::string> choices;
  bool is_required = false;
  bool may_repeat = false;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> arguments = {};
  std::vector<Option> options = {};
};

/// The command line as it is defined, apart from the parser.
struct Outline {
  std::string program;
  std::string summary;
  std::vector<Command> commands;
  std::vector<std::string> examples;
  std::string exit_status;
  const Catalog& catalog;
};

/// In roff, for section 1.
std::string man_page(const Outline& outline);

inline std::vector<std::string> shells() { return {"bash", "zsh", "fish"}; }
/// The script for one of those.
std::string completion(const Outline& outline, const std::string& shell);

}  // namespace exadevs::detail::help
