#pragma once

#include <exadevs/mpi/run.hpp>

#include <string>
#include <vector>

namespace exadevs::test {

/// All that can be seen of a run, as lines of text that any simulator can produce.
struct Outcome {
  using Lines = std::vector<std::string>;

  /// Both begin "TIME#STEP". A step's outputs come before its transitions in the log.
  Lines log;
  Lines outputs;
  /// "PATH NAME=FIGURE".
  Lines results;
  /// "passive at TIME", "until at TIME" or "halt at TIME: REASON", and then who halted.
  std::string end;
  std::string halted_by;

  void take(const std::vector<Result>& figures);
  void take(const Summary& summary);
};

/// Empty if the two are the same; otherwise the first line where they differ.
std::string difference(const Outcome& expected, const Outcome& actual);

/// Fills in an outcome's outputs and, if it watches transitions, its log.
class Logger : public Recorder {
 public:
  Logger(Outcome& outcome, bool watches) : outcome_(outcome), watches_(watches) {}

  bool watches_transitions() const override { return watches_; }
  void format(const Transition& transition, std::string& record) override;
  void format(const TopOutput& output, std::string& record) override;
  void write(const Time& time, std::string_view record) override;

 private:
  Outcome& outcome_;
  bool watches_;
};

}  // namespace exadevs::test
