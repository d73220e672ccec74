#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/detail/snapshot.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/mpi/detail/checkpointer.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

template <class Value>
std::string bytes_of(const Value& value) {
  Writer out;
  encode(out, value);
  return std::string(out.view());
}

template <class Value>
Value value_of(std::string_view bytes) {
  Reader in(bytes);
  return decoded<Value>(in);
}

/// Collective. Every rank gets what `make` gives on rank 0.
template <class Make>
auto from_first_rank(Job& job, Make make) {
  std::string bytes;
  job.together([&] {
    if (job.rank() == 0) bytes = bytes_of(make());
  });
  return value_of<decltype(make())>(job.transport().broadcast(bytes));
}

}  // namespace

/// What each rank tells rank 0 once its shard is written.
struct ShardReport {
  SavedRun::Shard shard;
  History history;
  std::string common_messages;
};

void History::merge(const History& other) {
  last_step = std::max(last_step, other.last_step);
  transitions += other.transitions;
  remote_messages += other.remote_messages;
  digest += other.digest;
  if (!halt) halt = other.halt;
}

template <class T>
Checkpointer<T>::Checkpointer(Job& job, const FlatModel& model, const RunOptions& options)
    : job_(job), options_(options), identity_(options.checkpoints.identity) {
  const Checkpoints& asked = options.checkpoints;
  if (asked.folder.empty() && asked.resume.empty()) return;
  identity_["seed"] = std::to_string(options.settings.seed);
  identity_["semantics"] = name_of(options.settings.semantics);
  identity_["time type"] = type_name(typeid(T));
  identity_[structure_key] = fmt::format("{:016x}", model.fingerprint());

  if (!asked.resume.empty()) {
    const auto current =
        from_first_rank(job, [&] { return CheckpointFolder(asked.resume).read_current(); });
    earlier_generation_ = current.generation;
    earlier_ = value_of<SavedRun>(current.common);
    check_earlier();
  }
  require_savable(model);
  if (!asked.folder.empty()) check_folder();
}

template <class T>
void Checkpointer<T>::check_earlier() const {
  const auto refuse = [this](const std::string& cause) {
    throw InputError({options_.checkpoints.resume}, cause + ".");
  };
  if (const std::string other = difference(earlier_->identity, identity_); !other.empty()) {
    refuse("this checkpoint is of another run: " + other);
  }
  if (options_.until < earlier_->history.last_step) {
    refuse(fmt::format("the checkpoint has reached time {}, which is after this run's end, {}",
                       earlier_->history.last_step.to_string(), options_.until.to_string()));
  }
  if (options_.digest && !earlier_->has_digest)
    refuse("the run was saved without a digest, so it cannot have one now");
  const bool is_level = earlier_->latest < earlier_->floor;
  for (const Recorder* recorder : options_.recorders) {
    if (is_level || earlier_->recorders.contains(recorder->name())) continue;
    if (!recorder->watches_outputs() && !recorder->watches_transitions()) continue;
    refuse(
        fmt::format("the run was saved without its {}, and with some ranks ahead of others, so "
                    "rows would be missing from it",
                    recorder->name()));
  }
}

/// Finds out now, rather than after hours, that the folder cannot be written or is another run's.
template <class T>
void Checkpointer<T>::check_folder() {
  const Checkpoints& asked = options_.checkpoints;
  const CheckpointFolder folder(asked.folder);
  const auto generation = from_first_rank(job_, [&] {
    return folder.begin_for(identity_, asked.resume, [](const auto& current) {
      return value_of<SavedRun>(current.common).identity;
    });
  });
  job_.together([&] { folder.write_shard(generation, job_.rank()); });
  if (job_.rank() == 0) folder.discard(generation);
}

template <class T>
bool Checkpointer<T>::admits_input(const Time& time, Index port, const ValueView& value) {
  if (options_.checkpoints.folder.empty() && !earlier_) return true;
  std::uint64_t& hash = inputs_[time];
  hash = mix(mix(hash, port), value.text());
  return !earlier_ || earlier_->latest.time < time;
}

template <class T>
std::uint64_t Checkpointer<T>::inputs_until(const Time& time) const {
  std::uint64_t hash = 0;
  for (auto at = inputs_.begin(); at != inputs_.end() && at->first <= time; ++at)
    hash = mix(mix(hash, at->first.to_string()), at->second);
  return hash;
}

template <class T>
void Checkpointer<T>::restore(Kernel<T>& kernel, const Share& share, Journal& journal) {
  if (!earlier_ || kernel.failure()) return;
  const std::string& name = options_.checkpoints.resume;
  if (inputs_until(earlier_->latest.time) != earlier_->inputs) {
    throw InputError({name},
                     fmt::format("this checkpoint is of another run: it had other input events up "
                                 "to time {}. Give the same input; only later events may differ.",
                                 earlier_->latest.time.to_string()));
  }
  Snapshot<T> snapshot(kernel);
  // A run that had ended resumes at its end, where new input may carry it on.
  Stamp<Time> floor = earlier_->floor;
  if (earlier_->latest.time < floor.time) floor = {earlier_->latest.time, 0};
  snapshot.begin_restoring({TimeTraits<T>::from_exact(floor.time), floor.beat});
  const auto restore_from = [&](std::string_view bytes) {
    try {
      snapshot.restore(Reader(bytes));
    } catch (const std::exception& error) {
      throw InputError({name},
                       fmt::format("this checkpoint does not fit the model: {}.", error.what()));
    }
  };
  for (Index rank = 0; rank < earlier_->shards.size(); ++rank) {
    const SavedRun::Shard& shard = earlier_->shards[rank];
    if (share.own_count(shard.atomics) != 0)
      restore_from(CheckpointFolder(name).read_shard(earlier_generation_, rank, shard.checksum));
  }
  restore_from(earlier_->common_messages);
  if (earlier_->history.halt && earlier_->floor.is_never())
    kernel.resume_halted(*earlier_->history.halt);
  if (job_.rank() == 0) journal.restore(Reader(earlier_->records));
}

template <class T>
void Checkpointer<T>::open(Recorder& recorder) const {
  if (!earlier_ || !earlier_->recorders.contains(recorder.name())) return recorder.open();
  recorder.resume(earlier_->recorders.at(recorder.name()));
}

template <class T>
void Checkpointer<T>::save(Kernel<T>& kernel, const Share& share, Journal& journal,
                           const Stamp<T>& floor, const History& own, double seconds) {
  const CheckpointFolder folder(options_.checkpoints.folder);
  const std::vector<std::string> clocks = job_.transport().gather(bytes_of(exact(kernel.now())));
  SavedRun saved;
  std::uint64_t generation = 0;
  std::tie(generation, saved.latest) = from_first_rank(job_, [&] {
    Stamp<Time> latest = earlier_ ? earlier_->latest : Stamp<Time>{0, initial_beat};
    for (const std::string& clock : clocks) latest = std::max(latest, value_of<Stamp<Time>>(clock));
    return std::pair(folder.begin(), latest);
  });
  saved.floor = exact(floor);
  saved.run_seconds = seconds + (earlier_ ? earlier_->run_seconds : 0);

  try {
    ShardReport report{{{}, share.own_span()}, own, ""};
    job_.together([&] {
      CheckpointFolder::Part part = folder.write_shard(generation, job_.rank());
      Writer common;
      Snapshot<T>(kernel).save(
          TimeTraits<T>::from_exact(saved.latest.time),
          [&part](Writer& bytes) {
            part.write(bytes.view());
            bytes.clear();
          },
          common);
      report.shard.checksum = part.finish();
      report.common_messages = common.view();
    });
    const std::vector<std::string> reports = job_.transport().gather(bytes_of(report));
    job_.together([&] {
      if (job_.rank() == 0) commit(generation, saved, reports, journal);
    });
  } catch (const std::exception& error) {
    if (job_.rank() == 0) folder.discard(generation);
    throw ModelError(fmt::format(
        "the checkpoint could not be saved; any earlier one is unharmed: {}", error.what()));
  }
}

template <class T>
void Checkpointer<T>::commit(std::uint64_t generation, SavedRun& saved,
                             const std::vector<std::string>& reports, Journal& journal) {
  saved.identity = identity_;
  saved.inputs = inputs_until(saved.latest.time);
  saved.has_digest = options_.digest;
  if (earlier_) saved.history = earlier_->history;
  for (const std::string& bytes : reports) {
    const auto report = value_of<ShardReport>(bytes);
    saved.shards.push_back(report.shard);
    saved.history.merge(report.history);
    saved.common_messages += report.common_messages;
  }
  for (Recorder* recorder : options_.recorders)
    saved.recorders[recorder->name()] = recorder->save();
  Writer records;
  journal.save(records);
  saved.records = records.view();
  const Time& time = std::min(saved.floor.time, saved.latest.time);
  CheckpointFolder(options_.checkpoints.folder)
      .commit(generation, bytes_of(saved), identity_.contains("model") ? identity_.at("model") : "",
              time.to_string());
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Checkpointer)

}  // namespace exadevs::detail
