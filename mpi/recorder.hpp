#pragma once

#include <exadevs/core/events.hpp>

#include <string>
#include <string_view>

namespace exadevs {

/// Observes a distributed run. Each rank turns the events it sees into records, and rank 0 is
/// given all records in the order in which a single rank would have made them.
class Recorder {
 public:
  virtual ~Recorder() = default;

  /// Watching transitions slows a run; a recorder of outputs alone costs nothing between them.
  virtual bool watches_transitions() const { return false; }
  /// One that watches neither sees only notes.
  virtual bool watches_outputs() const { return true; }
  /// Each appends to `record`, or leaves it empty to skip the event.
  virtual void format(const Transition& /*transition*/, std::string& /*record*/) {}
  virtual void format(const TopOutput& /*output*/, std::string& /*record*/) {}
  virtual void format(const Note& /*note*/, std::string& /*record*/) {}

  /// Called on rank 0 only. A run that fails is closed too, after the records before the failure.
  virtual void open() {}
  virtual void write(const Time& time, std::string_view record) = 0;
  virtual void close() {}

  // For checkpoints, and on rank 0 only.
  /// Tells this recorder from the run's others, and is what messages call it.
  virtual std::string name() const { return "recorder"; }
  /// Makes what has been written durable, and returns what resume() will need.
  virtual std::string save() { return ""; }
  /// In place of open(): forgets what was written after that save.
  virtual void resume(std::string_view /*saved*/) { open(); }
};

}  // namespace exadevs
