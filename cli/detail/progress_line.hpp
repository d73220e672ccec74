#pragma once

#include <exadevs/mpi/run.hpp>

#include <cstdio>
#include <string>

namespace exadevs::detail {

/// Shows how far a long run has come: a bar that is redrawn on a terminal, and in a log a line
/// now and then, ever less often.
class ProgressLine {
 public:
  ProgressLine(std::FILE* stream, bool is_terminal, const Time& until);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  /// Erases the bar.
  ~ProgressLine();

  /// `seconds` have passed since the run began.
  void update(const Progress& progress, double seconds);
  /// `describe` is called only if a line is due.
  void update(double seconds, const std::function<std::string()>& describe);

 private:
  std::string describe(const Progress& progress, double seconds) const;

  std::FILE* stream_;
  bool is_terminal_;
  double until_;
  double next_due_;
  bool has_drawn_ = false;
};

/// Whether standard error ends at a terminal, directly or through mpirun on this machine.
bool errors_reach_terminal();

}  // namespace exadevs::detail
