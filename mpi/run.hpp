#pragma once

#include <exadevs/core/inputs.hpp>
#include <exadevs/core/model.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/settings.hpp>
#include <exadevs/mpi/checkpoint.hpp>
#include <exadevs/mpi/job.hpp>
#include <exadevs/mpi/recorder.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace exadevs {

/// How far every rank has come. For display only, so the time is approximate.
struct Progress {
  double time;
  std::int64_t step;
  std::uint64_t transitions;
};

/// Every rank must be given the same options.
struct RunOptions {
  Settings settings = {};
  /// The last time whose events are run.
  Time until = Time::infinity();
  /// "auto", "blocks", "round-robin", "metis", or the name of a partition file.
  std::string partition = "auto";
  /// A profile, whose counts of transitions "auto", "blocks" and "metis" then balance.
  std::string weights = {};
  /// Gives the top model's input events. Called once on every rank, and must give the same ones.
  std::function<void(Inputs&)> inputs = {};
  bool digest = false;
  std::vector<Recorder*> recorders = {};
  Checkpoints checkpoints = {};
  /// If it is positive, no event runs sooner than at this many simulated seconds a second.
  double speed = 0;
  /// Called on rank 0, up to many thousand times a second.
  std::function<void(const Progress&)> on_progress = {};
  /// The iconv name of a partition file's encoding; empty means detect it.
  std::string partition_encoding = {};
};

struct RankSummary {
  std::uint64_t atomics = 0;
  std::uint64_t transitions = 0;
  /// Spent waiting for other ranks.
  double wait_seconds = 0;
  std::uint64_t peak_rss_bytes = 0;
};

struct Summary {
  enum class Stop {
    passive,  ///< no event was left
    until,
    halt,
    /// These two leave no results or digest, but a checkpoint if the run has a folder for one.
    max_wall,
    signal,
  };

  // These do not depend on the number of ranks or on the partition.
  std::uint64_t atomics = 0;
  /// The limit where `until` stopped the run, and otherwise the time of its last step.
  Time end_time;
  Stop stopped_by = Stop::passive;
  /// The path of the model that halted the run, and its reason.
  std::string halted_by;
  std::string halt_reason;
  std::optional<std::uint64_t> digest;
  std::vector<Result> results;
  /// This, `remote_messages` and `run_seconds` cover all parts of a resumed run.
  std::uint64_t transitions = 0;
  bool resumed = false;

  std::vector<RankSummary> ranks;
  /// The least delay on a coupling between ranks; infinite if none is cut.
  Time lookahead = Time::infinity();
  std::uint64_t sync_rounds = 0;
  std::uint64_t remote_messages = 0;
  double build_seconds = 0;
  double run_seconds = 0;

  bool is_interrupted() const { return stopped_by == Stop::max_wall || stopped_by == Stop::signal; }
};

/// Collective. Simulates the model that `build` gives, which must be the same on every rank.
/// Rank 0 gets the summary. If the run fails, every rank throws the same ModelError or InputError.
std::optional<Summary> run(Job& job, const std::function<Model()>& build,
                           const RunOptions& options = {});

}  // namespace exadevs
