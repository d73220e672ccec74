#pragma once

#include <exadevs/core/events.hpp>
#include <exadevs/core/model.hpp>
#include <exadevs/core/ports.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/settings.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace exadevs {

/// Runs a model in this process, under a program's control. Where a model is ill-formed or
/// fails, the constructor or the call that ran it throws ModelError, and so does every later run.
class Simulator {
 public:
  explicit Simulator(const Model& model, const Settings& settings = {});
  Simulator(Simulator&& other) noexcept;
  Simulator& operator=(Simulator&& other) noexcept;
  ~Simulator();

  /// The time of the last step, or the limit of the last run_until if that is later.
  Time now() const;
  /// The time of the next step; infinite if there is none.
  Time next_time() const;
  /// The reason that a model gave for halting the run, if one has.
  std::optional<std::string> halted() const;

  /// Runs one step: the imminent models' outputs, then the transitions. False if there is none.
  bool step();
  /// Runs all steps up to and including time `limit`.
  void run_until(const Time& limit);
  /// Runs until nothing is scheduled, or a model halts the run.
  void run() { run_until(Time::infinity()); }

  /// Sends `value` to an input of the top model at `time`, which must not be before now().
  /// It arrives in the first step of that time which has not yet run.
  template <class T>
  void feed(const Time& time, const Input<T>& port, const std::type_identity_t<T>& value) {
    feed(time, port.name(), ValueView(detail::message_type<T>, &value));
  }
  void feed(const Time& time, std::string_view port, const ValueView& value);

  void on_transition(TransitionObserver observer);
  void on_output(OutputObserver observer);
  /// Replaces any earlier observer of notes.
  void on_note(NoteObserver observer);

  /// The current state of the atomic model at `path`, valid until the next step.
  ValueView state(std::string_view path) const;
  /// What the atomic models report now.
  std::vector<Result> results() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace exadevs
