#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/mpi/detail/checkpointer.hpp>

#include "support/cluster.hpp"
#include "support/comparison.hpp"
#include "support/reference.hpp"
#include "text/support.hpp"

#include <boost/serialization/vector.hpp>
#include <gmock/gmock.h>

#include <numeric>
#include <random>

// Runs that are stopped and resumed again and again, on a simulated cluster.
namespace exadevs::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// On a disk, waiting for each save to be durable would take most of the time.
std::filesystem::path memory_folder() {
  return access("/dev/shm", W_OK) == 0 ? "/dev/shm" : std::filesystem::temp_directory_path();
}

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::remove_all(path); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path); }

  std::optional<detail::SavedRun> saved() const {
    const detail::CheckpointFolder folder(path);
    if (!folder.has_checkpoint()) return std::nullopt;
    const std::string bytes = folder.read_current().common;
    detail::Reader in(bytes);
    return detail::decoded<detail::SavedRun>(in);
  }

  const std::string path = memory_folder() / ("exadevs checkpoint " + std::to_string(getpid()));
};

/// Treats the outcome as a file that outlives each part of the run.
class ResumingLogger final : public Logger {
 public:
  ResumingLogger(Outcome& outcome, bool watches) : Logger(outcome, watches), outcome_(outcome) {}

  void open() override { outcome_ = {}; }
  std::string save() override {
    return std::to_string(outcome_.log.size()) + ' ' + std::to_string(outcome_.outputs.size());
  }
  void resume(std::string_view saved) override {
    outcome_.log.resize(std::stoul(std::string(saved)));
    outcome_.outputs.resize(std::stoul(std::string(saved.substr(saved.find(' ')))));
  }

 private:
  Outcome& outcome_;
};

/// How often each kind of checkpoint was resumed from.
using Coverage = std::map<std::string, int>;

/// One random model, run in parts that each have their own ranks, partition and way to stop.
class Relay {
 public:
  Relay(const Blueprint& blueprint, const Outcome& expected, Watch watch, std::uint64_t seed)
      : blueprint_(blueprint), expected_(expected), watch_(watch), random_(seed) {}

  void stop_somewhere() {
    RunOptions options = options_of(blueprint_);
    options.checkpoints.folder = folder_.path;
    const std::uint64_t way = random_() % 6;
    // All ranks count down together; they take turns, so this is no race.
    auto left = static_cast<std::int64_t>(random_() % (std::uint64_t{4} << random_() % 5));
    if (way == 0) {
      options.until = some_time_ahead();
    } else if (way == 1) {
      options.checkpoints.interval = 1e-5 * static_cast<double>(random_() % 100);
      options.on_progress = [&left](const Progress& /*progress*/) {
        if (--left < 0) throw std::runtime_error("crash");
      };
    } else {
      options.checkpoints.interruption = [&left] {
        return --left == -1 ? Interruption::signal : Interruption::none;
      };
    }
    try {
      run_part(options);
    } catch (const ModelError& error) {
      if (error.what() != std::string("crash")) throw;
    }
  }

  void note(Coverage& coverage) const {
    const auto saved = folder_.saved();
    if (!saved) return;
    const bool is_over = saved->floor.is_never();
    coverage["uneven"] += saved->floor < saved->latest;
    coverage["mid-step"] += !is_over && detail::is_output_beat(saved->latest.beat);
    coverage["mid-instant"] += saved->floor.beat > 1;
    coverage["halted"] += saved->history.halt.has_value();
    coverage["outputs in flight"] += !saved->common_messages.empty();
    coverage["inputs to come"] += std::ranges::any_of(
        blueprint_.feeds, [&](const auto& feed) { return saved->latest.time < feed.time; });
    coverage["waiting records"] += saved->records.find('#') != std::string::npos;
  }

  std::pair<Outcome, Summary> finish() {
    const Summary summary = run_part(options_of(blueprint_));
    outcome_.take(summary);
    return {outcome_, summary};
  }

 private:
  Time some_time_ahead() {
    const auto saved = folder_.saved();
    Time reached = saved ? saved->history.last_step : Time();
    if (expected_.log.empty()) return reached;
    const std::string& line = expected_.log[random_() % expected_.log.size()];
    return std::max(reached, Time::parse(line.substr(0, line.find('#'))));
  }

  Summary run_part(RunOptions options) {
    const auto ranks = static_cast<unsigned>(1 + random_() % 5);
    const text::ScratchFile file(random_partition(blueprint_, ranks, random_()));
    const std::vector<std::string> partitions{"auto", "blocks", "round-robin", "metis", file.path};
    options.partition = partitions[random_() % partitions.size()];
    options.digest = watch_ == Watch::everything;
    if (folder_.saved()) options.checkpoints.resume = folder_.path;
    Summary summary;
    on_cluster(ranks, Weather::random(random_()), [&](Job& job) {
      ResumingLogger logger(outcome_, watch_ == Watch::everything);
      RunOptions own = options;
      if (watch_ != Watch::nothing) own.recorders.push_back(&logger);
      const auto model = [this] { return build(blueprint_); };
      if (const auto result = run(job, model, own)) summary = *result;
    });
    return summary;
  }

  const Blueprint& blueprint_;
  const Outcome& expected_;
  Watch watch_;
  std::mt19937_64 random_;
  ScratchFolder folder_;
  Outcome outcome_;
};

class Resumed : public testing::TestWithParam<Semantics> {};

TEST_P(Resumed, RandomModelsAgreeWithTheReferenceAndTheUninterruptedRun) {
  const std::uint64_t first = 1'000'000 * (1 + static_cast<std::uint64_t>(GetParam()));
  Coverage coverage;
  for (std::uint64_t seed = first; seed < first + seeds(100); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Blueprint blueprint = random_blueprint(seed);
    blueprint.semantics = GetParam();
    const Outcome expected = run_reference(blueprint);
    const Watch watch = seed % 2 == 0   ? Watch::everything
                        : seed % 4 == 1 ? Watch::outputs
                                        : Watch::nothing;
    Job alone(nullptr);
    const auto model = [&] { return build(blueprint); };
    const Summary whole = run_watched(alone, model, options_of(blueprint), watch).second;

    Relay relay(blueprint, expected, watch, seed);
    for (std::uint64_t part = 0; part < 2 + seed % 5; ++part) {
      ASSERT_NO_THROW(relay.stop_somewhere());
      relay.note(coverage);
    }
    const auto [outcome, summary] = relay.finish();
    EXPECT_EQ(difference(seen(expected, watch), outcome), "");
    EXPECT_EQ(summary.digest, whole.digest);
    EXPECT_EQ(summary.transitions, whole.transitions);
  }
  for (const auto& [kind, count] : coverage) {
    // Under classic semantics all ranks stop together, between two steps.
    const bool is_ragged = kind == "uneven" || kind == "mid-step" || kind == "waiting records";
    if (is_ragged && GetParam() == Semantics::classic) continue;
    EXPECT_GE(count, 3) << kind;
    RecordProperty(kind, count);
  }
}

INSTANTIATE_TEST_SUITE_P(AllSemantics, Resumed,
                         testing::Values(Semantics::parallel, Semantics::classic,
                                         Semantics::complete_bags));

/// Makes a note every second.
template <class Memory, class Message = int>
struct Diarist {
  struct Ports {
    Input<Message> in{"in"};
  };

  Memory memory = {};

  Time time_advance() const { return 1; }
  void internal() { memory.note(); }
  void external(const Ports& /*ports*/) {}
  void report(Results& results) const { results.set("sum", memory.sum()); }
};

class Archived {
 public:
  void note() { notes_.push_back(sum() + 1); }
  std::int64_t sum() const {
    return std::accumulate(notes_.begin(), notes_.end(), std::int64_t{0});
  }
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& notes_;
  }

 private:
  std::vector<std::int64_t> notes_;
};

struct Unsavable {
  const char* text = nullptr;

  static void note() { ADD_FAILURE() << "the run has begun"; }
  static std::int64_t sum() { return 0; }
};

template <class Atomic>
Summary run_alone(const RunOptions& options) {
  Coupled<> top;
  top.add("diarist", Atomic());
  Job job(nullptr);
  const auto model = [&top] { return Model(top); };
  return run(job, model, options).value_or(Summary());
}

TEST(Checkpoints, HoldAStateWithABoostSerializeFunction) {
  const ScratchFolder folder;
  run_alone<Diarist<Archived>>({.until = 4, .checkpoints = {.folder = folder.path}});
  Outcome outcome;
  outcome.take(run_alone<Diarist<Archived>>({.until = 10, .checkpoints = {.resume = folder.path}}));
  EXPECT_THAT(outcome.results, testing::ElementsAre("diarist sum=1023"));
}

TEST(Checkpoints, RefuseBeforeTheRunWhatTheyCouldNotHold) {
  const ScratchFolder folder;
  const RunOptions options{.until = 4, .checkpoints = {.folder = folder.path}};
  const auto names = [](const char* what) {
    return AllOf(HasSubstr("'diarist', before time 0"), HasSubstr(what), HasSubstr("Unsavable"));
  };
  EXPECT_THAT(text::error_of<ModelError>([&] { run_alone<Diarist<Unsavable>>(options); }),
              names("its state"));
  EXPECT_THAT(text::error_of<ModelError>([&] { run_alone<Diarist<Archived, Unsavable>>(options); }),
              names("its input 'in'"));
  EXPECT_FALSE(std::filesystem::exists(folder.path));
}

}  // namespace
}  // namespace exadevs::test
