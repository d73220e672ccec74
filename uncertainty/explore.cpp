#include <exadevs/core/detail/codec.hpp>
#include <exadevs/mpi/detail/memory.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/answers.hpp>
#include <exadevs/uncertainty/detail/dispatcher.hpp>
#include <exadevs/uncertainty/detail/vault.hpp>
#include <exadevs/uncertainty/explore.hpp>

#include <fmt/core.h>

namespace exadevs {
namespace detail {
namespace {

/// Limits are checked, and progress is shown, this often in seconds.
constexpr double check_interval = 2e-3;
constexpr std::uint64_t most_nodes = 4'000'000'000;

Problem problem_in(std::string_view bytes) {
  Reader in(bytes);
  return decoded<Problem>(in);
}

void check_options(const ExploreOptions& options, const Job& job) {
  if (options.until.is_negative()) throw InputError("a run cannot end before time 0");
  if (options.max_nodes > most_nodes)
    throw InputError(fmt::format("a tree can have at most {} nodes", most_nodes));
  if (options.group_size == 0 || options.group_size > job.ranks()) {
    throw InputError(fmt::format("a group cannot have {} ranks, as the job has {}",
                                 options.group_size, job.ranks()));
  }
}

/// Rank 0's view of an exploration.
class Search {
 public:
  Search(const Problem& problem, const ExploreOptions& options, const Transport& world)
      : options_(options),
        world_(world),
        graph_(std::make_shared<Graph>(problem, options.method == ExploreOptions::Method::exact)),
        frontier_(*graph_, options.max_nodes),
        vault_(problem, options),
        max_memory_(options.max_memory_bytes != 0 ? options.max_memory_bytes
                                                  : physical_memory_bytes() / 2),
        result_{TrajectoryTree(graph_)} {
    result_.atomics = problem.atomics;
    result_.resumed = !options.checkpoints.resume.empty();
    if (result_.resumed) {
      result_.run_seconds = vault_.restore(frontier_);
    } else {
      frontier_.add({none, Expander::first_task()});
    }
  }

  Frontier& frontier() { return frontier_; }

  void run(Dispatcher& dispatcher) {
    const Checkpoints& checkpoints = options_.checkpoints;
    const double start = world_.clock() - result_.run_seconds;
    double checked = world_.clock();
    double saved = checked;
    while (!frontier_.is_done() && result_.stopped_by == Exploration::Stop::complete) {
      dispatcher.turn();
      const double now = world_.clock();
      result_.run_seconds = now - start;
      if (frontier_.is_done() || (!frontier_.is_full() && now - checked < check_interval)) continue;
      checked = now;
      result_.stopped_by = reason_to_stop();
      if (options_.on_progress) options_.on_progress(graph_->size(), frontier_.waiting());
      if (!checkpoints.folder.empty() && now - saved >= checkpoints.interval) {
        vault_.save(frontier_, result_.run_seconds);
        saved = world_.clock();
      }
    }
    if (!checkpoints.folder.empty()) vault_.save(frontier_, result_.run_seconds);
  }

  Exploration conclude(const Dispatcher& dispatcher) {
    const double start = world_.clock();
    frontier_.finish();
    result_.run_seconds += world_.clock() - start;
    result_.end_time = graph_->latest_time();
    for (const auto& [question, is_about_port] : graph_->problem.questions) {
      result_.answers.push_back(answer(*graph_, question, is_about_port));
      if (!options_.on_remark) continue;
      if (const auto remark = remark_on_value(*graph_, question)) options_.on_remark(*remark);
    }
    result_.group_tasks = dispatcher.tasks_done();
    result_.spawned = dispatcher.spawned();
    result_.remote_messages = dispatcher.packets();
    return std::move(result_);
  }

 private:
  Exploration::Stop reason_to_stop() const {
    using enum Exploration::Stop;
    if (frontier_.is_full()) return max_nodes;
    if (peak_rss_bytes() > max_memory_) return max_memory;
    const auto& ask = options_.checkpoints.interruption;
    const Interruption interruption = ask ? ask() : Interruption::none;
    if (interruption == Interruption::none) return complete;
    return interruption == Interruption::signal ? signal : max_wall;
  }

  const ExploreOptions& options_;
  const Transport& world_;
  std::shared_ptr<Graph> graph_;
  Frontier frontier_;
  Vault vault_;
  std::uint64_t max_memory_;
  Exploration result_;
};

void work_as_spawned(Job& job, const ModelEntry& model, const Arguments& arguments,
                     const ExploreOptions& options) {
  Transport* const parent = job.transport().parent();
  if (parent != nullptr) parent->send(0, {}, greeting(options));
  const std::string answer =
      job.transport().broadcast(std::string(parent != nullptr ? parent->wait().bytes : ""));
  if (answer.empty()) return;
  const Problem problem = problem_in(answer);
  Crew crew(model, arguments, problem, options, job);
  parent != nullptr ? crew.serve(*parent) : crew.follow();
}

void add_accounts(Transport& world, std::uint64_t rounds, std::optional<Exploration>& result) {
  Writer own;
  own.put(peak_rss_bytes());
  own.put(rounds);
  for (const std::string& part : world.gather(own.view())) {
    Reader in(part);
    result->peak_rss_bytes.push_back(in.get<std::uint64_t>());
    result->sync_rounds += in.get<std::uint64_t>();
  }
}

}  // namespace
}  // namespace detail

std::optional<Exploration> explore(Job& job, const ModelEntry& model, const Arguments& arguments,
                                   const ExploreOptions& options) {
  using namespace detail;
  Transport& world = job.transport();
  if (world.was_spawned()) {
    work_as_spawned(job, model, arguments, options);
    return std::nullopt;
  }

  const double started = world.clock();
  Writer setting;
  std::optional<Search> search;
  job.together([&] {
    check_options(options, job);
    if (job.rank() != 0) return;
    const Problem problem(model, arguments, options);
    encode(setting, problem);
    search.emplace(problem, options, world);
  });
  const std::string problem_bytes = world.broadcast(std::string(setting.view()));
  const Problem problem = problem_in(problem_bytes);
  Job group(world.split(options.group_size));
  const double built = world.clock();

  std::optional<Exploration> result;
  std::exception_ptr error;
  Crew crew(model, arguments, problem, options, group);
  if (search) {
    Dispatcher dispatcher(search->frontier(), crew, world, options, problem_bytes);
    const auto attempt = [&error](const auto& task) {
      try {
        if (!error) task();
      } catch (...) {
        error = std::current_exception();
      }
    };
    attempt([&] { search->run(dispatcher); });
    dispatcher.dismiss();
    attempt([&] { result = search->conclude(dispatcher); });
  } else {
    group.rank() == 0 ? crew.serve(world) : crew.follow();
  }
  group.finish();
  job.together([&] {
    if (error) std::rethrow_exception(error);
  });
  add_accounts(world, group.rank() == 0 ? crew.rounds() : 0, result);
  if (result) result->build_seconds = built - started;
  return result;
}

}  // namespace exadevs
