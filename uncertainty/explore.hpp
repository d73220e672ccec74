#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/core/settings.hpp>
#include <exadevs/mpi/checkpoint.hpp>
#include <exadevs/mpi/job.hpp>
#include <exadevs/uncertainty/tree.hpp>

namespace exadevs {

/// Takes events for the top model's input ports. What does not suit the model throws.
class UncertainInputs {
 public:
  virtual ~UncertainInputs() = default;

  virtual std::vector<std::string> port_names() const = 0;
  /// `values` is the interval that the text of `value` spells, if it does. It counts only where the
  /// port takes numbers.
  virtual void add(const Interval& time, const std::string& port, const InputText& value,
                   const std::optional<Interval>& values) = 0;
};

/// Every rank must be given the same options.
struct ExploreOptions {
  enum class Method { exact, bounds };

  Settings settings = {};
  Time until = Time::infinity();
  /// Called on rank 0 alone.
  std::function<void(UncertainInputs&)> inputs = {};
  std::vector<Question> questions = {};

  Method method = Method::exact;
  /// Bounds: a whole number with more values than this stays an interval.
  std::uint64_t max_branches_per_step = 4;
  /// Bounds: "schedule", "values", or the name of a field that a model shows. Empty for all.
  std::vector<std::string> orders = {};

  unsigned group_size = 1;
  /// How a group's ranks share the model, as for a run.
  std::string partition = "auto";
  std::string partition_encoding = {};
  /// How many more groups may be started. They run this program with the same arguments, and it
  /// must call explore() in the same way.
  unsigned spawn = 0;

  std::uint64_t max_nodes = 2'000'000;
  /// Of rank 0, which holds the tree; 0 stands for half the machine's.
  std::uint64_t max_memory_bytes = 0;
  /// An interruption ends the exploration even if there is no folder to save in.
  Checkpoints checkpoints = {};

  /// Both are called on rank 0: often, with the nodes found and those still to be followed, and
  /// with whatever else its user should hear of.
  std::function<void(std::uint64_t nodes, std::uint64_t waiting)> on_progress = {};
  std::function<void(const std::string&)> on_remark = {};
};

struct Exploration {
  enum class Stop { complete, max_nodes, max_memory, max_wall, signal };

  /// These do not depend on the ranks or the groups, unless a limit other than on nodes is reached.
  TrajectoryTree tree;
  std::vector<Answer> answers = {};
  Stop stopped_by = Stop::complete;
  std::uint64_t atomics = 0;
  /// The latest time that any node can have.
  Time end_time = {};
  bool resumed = false;

  /// How many branches each group expanded; the last `spawned` groups were started on the way.
  std::vector<std::uint64_t> group_tasks = {};
  unsigned spawned = 0;
  /// Exchanges within groups, and packets between them.
  std::uint64_t sync_rounds = 0;
  std::uint64_t remote_messages = 0;
  std::vector<std::uint64_t> peak_rss_bytes = {};
  double build_seconds = 0;
  double run_seconds = 0;
};

/// Collective. Finds every trajectory that the inputs and the arguments allow, either of which may
/// hold intervals. Rank 0 gets the result. A model that fails on some branch gives a leaf that says
/// so; for any other fault, every rank throws the same ModelError or InputError.
std::optional<Exploration> explore(Job& job, const ModelEntry& model, const Arguments& arguments,
                                   const ExploreOptions& options);

}  // namespace exadevs
