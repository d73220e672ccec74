#pragma once

#include <exadevs/text/error.hpp>

#include <string>

namespace exadevs::ddml {

/// One finding about a model.
struct Diagnostic {
  enum class Severity { error, warning };

  Severity severity = Severity::error;
  text::Place place;
  /// The cause, and what to do about it.
  std::string message;

  bool is_error() const { return severity == Severity::error; }
};

}  // namespace exadevs::ddml
