#pragma once

#include <exadevs/ddml/detail/source.hpp>
#include <exadevs/ddml/diagnostic.hpp>

#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace exadevs::ddml {

/// Collects diagnostics, each once, so that one error does not hide the next.
class Findings {
 public:
  /// Thrown when the limit on errors is reached; nothing is gained by reading on.
  struct Enough {};

  void error(const Position& where, const std::string& message) { error(Fault(where, message)); }
  void error(const Fault& fault);
  void warn(const Position& where, const std::string& message);
  void warn(const text::Place& place, const std::string& message);

  /// Runs `action`, and records the Fault that it throws. True if it threw none.
  template <class Action>
  bool attempt(Action&& action) {
    try {
      action();
      return true;
    } catch (const Fault& fault) {
      error(fault);
      return false;
    }
  }

  /// Counts repeated errors too.
  std::size_t errors() const { return errors_; }
  /// In order of file and position.
  std::vector<Diagnostic> sorted() const;
  /// Throws an InputError that lists the errors, if there are any.
  void throw_errors() const;

 private:
  void add(Diagnostic::Severity severity, const text::Place& place, const std::string& message);

  std::set<std::tuple<std::string, std::size_t, std::size_t, Diagnostic::Severity, std::string>>
      found_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

}  // namespace exadevs::ddml
