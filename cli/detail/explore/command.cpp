#include <exadevs/cli/detail/explore/files.hpp>
#include <exadevs/cli/detail/explore/picture.hpp>
#include <exadevs/cli/detail/explore/report.hpp>
#include <exadevs/cli/detail/identity.hpp>
#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/cli/detail/interruption.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/progress_line.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include <fmt/core.h>

#include <cmath>

namespace exadevs::detail {
namespace {

constexpr std::int64_t max_listed_leaves = 1'000'000;

void check_usage(const ExploreRequest& request) {
  const bool is_exact = request.options.method == ExploreOptions::Method::exact;
  if (is_exact && !request.needs_bounds.empty())
    throw InputError(request.needs_bounds + " needs --method bounds");
  if (!is_exact && !request.witness.empty())
    throw InputError(
        "--save-witness needs --method exact, as bounds give ways that no input takes");
  if (request.options.checkpoints.folder.empty() &&
      std::isfinite(request.options.checkpoints.interval))
    throw InputError("--checkpoint-every needs --checkpoint DIR, the folder to save in");
  const std::string format = extension_of(request.tree);
  if (!request.tree.empty() && format != ".json" && format != ".dot" && format != ".svg" &&
      format != ".html") {
    throw InputError(
        fmt::format("--tree: the name '{}' must end in .html, .svg, .json or .dot", request.tree));
  }
  if (format == ".html") page::require_bundle("tree", "--tree " + request.tree);
}

/// Finds out now, and not after the exploration, that a file cannot be written.
void check_files(const ExploreRequest& request) {
  const NamedFiles written{
      {"--tree", request.tree}, {"--leaves", request.leaves}, {"--save-witness", request.witness}};
  refuse_overwriting(request.model, request.input, request.options.partition, written);
  require_writable(written);
}

void write_file(const std::string& path, const std::function<void(text::OutputFile&)>& write) {
  if (path.empty()) return;
  text::OutputFile file(path);
  write(file);
  file.close();
}

/// That of the first answer; without a question, that of a failure or else of the first leaf.
std::optional<ExactInput> chosen_witness(const Exploration& exploration) {
  for (const Answer& answer : exploration.answers) {
    return answer.outcomes.empty() ? std::nullopt : answer.outcomes.front().witness;
  }
  const TrajectoryTree& tree = exploration.tree;
  if (const auto failure = tree.first_failure()) return tree.witness(*failure);
  if (tree.size() == 0) return std::nullopt;
  std::size_t node = 0;
  for (std::vector<std::size_t> below; !(below = tree.children(node)).empty();)
    node = below.front();
  return tree.witness(node);
}

void write_files(const ExploreRequest& request, const Exploration& exploration,
                 const Time& leaves) {
  const TrajectoryTree& tree = exploration.tree;
  write_file(request.tree, [&](text::OutputFile& file) {
    const std::string format = extension_of(request.tree);
    const TreeView view(tree, request.only_outputs);
    if (format == ".json") return write_tree_json(view, file);
    if (format == ".dot") return write_tree_dot(view, file);
    const TreePicture picture(request, view, exploration.stopped_by, leaves);
    file.write(format == ".svg" ? tree_svg(picture) : tree_page(picture));
    if (!picture.omission.empty())
      std::fprintf(stderr, "%s: %s\n", request.tree.c_str(), picture.omission.c_str());
  });
  if (!request.witness.empty()) {
    const std::optional<ExactInput> witness = chosen_witness(exploration);
    if (!witness) throw std::runtime_error("--save-witness: no input is known to give an answer");
    write_file(request.witness, [&](text::OutputFile& file) { file.write(witness_csv(*witness)); });
  }
  if (!request.leaves.empty() && leaves > max_listed_leaves) {
    throw std::runtime_error(fmt::format(
        "--leaves lists at most {} leaves, and the tree has {}. Use --tree or --ask instead",
        max_listed_leaves, leaves.to_string()));
  }
  write_file(request.leaves, [&](text::OutputFile& file) { write_leaves(tree, file); });
}

/// The status that an exploration earns, and what is said with it.
std::pair<ExitStatus, std::string> verdict_on(const ExploreRequest& request,
                                              const Exploration& exploration) {
  const TrajectoryTree& tree = exploration.tree;
  const std::string& folder = request.options.checkpoints.folder;
  if (!tree.is_complete() && !folder.empty()) {
    return {ExitStatus::suspended,
            fmt::format("stopped early, as {}; to carry on, run the command with --resume '{}'",
                        limit_text(request, exploration.stopped_by), folder)};
  }
  if (exploration.stopped_by == Exploration::Stop::signal)
    return {ExitStatus::interrupted, "interrupted, so the tree is incomplete"};
  const std::optional<std::size_t> failure = tree.first_failure();
  if (failure && tree.is_exact()) {
    return {ExitStatus::failed,
            fmt::format("with {}: {}", witness_text(tree.witness(*failure).value()),
                        tree.node(*failure).reason)};
  }
  if (failure)
    return {ExitStatus::done,
            "the bounds do not rule out a failure: " + tree.node(*failure).reason};
  if (tree.is_complete()) return {};
  return {ExitStatus::done,
          "the tree is incomplete, as " + limit_text(request, exploration.stopped_by)};
}

std::optional<Exploration> explore_with_progress(Job& job, const ModelEntry& entry,
                                                 const Arguments& arguments,
                                                 const ExploreRequest& request) {
  ExploreOptions options = request.options;
  ProgressLine line(stderr, errors_reach_terminal(), Time::infinity());
  const double start = job.transport().clock();
  options.on_progress = [&](std::uint64_t nodes, std::uint64_t waiting) {
    if (request.quiet) return;
    line.update(job.transport().clock() - start, [&] {
      return fmt::format("{} nodes, {} of them still to follow",
                         brief_count(static_cast<double>(nodes)),
                         brief_count(static_cast<double>(waiting)));
    });
  };
  options.on_remark = [](const std::string& remark) {
    std::fprintf(stderr, "%s\n", remark.c_str());
  };
  return explore(job, entry, arguments, options);
}

}  // namespace

std::string carry_out(ExploreRequest request, const Catalog& catalog, Job& job) {
  check_usage(request);
  ExploreOptions& options = request.options;
  options.partition_encoding = request.model.encoding;
  for (const std::string& question : request.questions)
    options.questions.push_back(read_question(question));
  options.checkpoints.interruption =
      !options.checkpoints.folder.empty() || std::isfinite(request.max_wall)
          ? listen_for_interruption(request.max_wall)
          : poll_ctrl_c;
  const ModelEntry entry = load_model(request.model, catalog, job);
  const Arguments arguments(entry.parameters, request.assignments);
  options.checkpoints.identity = identity_of(entry, arguments);
  options.until = request.until.value_or(entry.until);
  if (job.transport().was_spawned()) {
    explore(job, entry, arguments, options);
    return {};
  }

  job.together([&] {
    if (job.rank() == 0) check_files(request);
  });
  if (!request.input.empty()) {
    options.inputs = [&request](UncertainInputs& inputs) {
      feed_rows(read_input_file(request.input, request.model.encoding), inputs);
    };
  }
  const std::optional<Exploration> exploration =
      explore_with_progress(job, entry, arguments, request);

  std::string text;
  std::pair<ExitStatus, std::string> verdict;
  job.together([&] {
    if (!exploration) return;
    const Time leaves = exploration->tree.leaf_count();
    text = (request.json ? exploration_json : exploration_text)(entry.name, request, *exploration,
                                                                leaves);
    verdict = verdict_on(request, *exploration);
    try {
      write_files(request, *exploration, leaves);
    } catch (const std::runtime_error& error) {
      verdict = {ExitStatus::failed, error.what()};
    }
  });
  // A launcher reports the status of whichever rank it likes, so all must have the same.
  const auto status = static_cast<ExitStatus>(
      std::stoi(job.transport().broadcast(std::to_string(static_cast<int>(verdict.first)))));
  if (status != ExitStatus::done) throw Verdict(status, verdict.second, text);
  if (!verdict.second.empty()) std::fprintf(stderr, "%s\n", verdict.second.c_str());
  return text;
}

}  // namespace exadevs::detail
