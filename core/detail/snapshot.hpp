#pragma once

#include <exadevs/core/detail/kernel.hpp>

#include <functional>

namespace exadevs::detail {

/// Throws ModelError if the model has a state or a message that cannot be saved for `user`.
void require_savable(const FlatModel& model, std::string_view user = "a checkpoint");

/// Writes a kernel's state in terms of atomics alone, and reads it into a kernel of any partition.
///
/// The ranks need not have stopped at one stamp. A rank that is ahead has by then been sent all
/// that comes before its stamp, so each atomic can simply carry on from where it is.
template <class T>
class Snapshot {
 public:
  /// Takes the bytes written so far and empties the writer.
  using Drain = std::function<void(Writer&)>;

  explicit Snapshot(Kernel<T>& kernel)
      : kernel_(kernel), work_(kernel.work_), share_(kernel.share_) {}

  /// This rank's atomics and the messages for them go to `drain`; outputs and halts that are on
  /// their way go to `common`. Inputs up to `latest`, the time of the foremost rank, are saved as
  /// messages, since some ranks have had them and others not.
  void save(const T& latest, const Drain& drain, Writer& common);

  /// `floor` is the earliest beat that any rank had still to run.
  void begin_restoring(const Stamp<T>& floor);
  /// Takes what is for this rank from what any rank saved.
  void restore(Reader in);

 private:
  void save_atomics(const Drain& drain);
  void save_messages(const T& latest, const Drain& drain);
  void save_message(const Stamp<T>& stamp, AtomicId sender, const void* value,
                    const std::vector<Hop>& targets);
  void restore_atomic(Reader& in);
  void restore_message(Reader& in);
  NodeId own_node(AtomicId id) const;
  const ValueType& type_at(AtomicId receiver, Index port) const;

  Kernel<T>& kernel_;
  TimedWorkspace<T>& work_;
  const Share& share_;
  Writer own_;
  Writer* common_ = nullptr;
  Writer part_;
};

}  // namespace exadevs::detail
