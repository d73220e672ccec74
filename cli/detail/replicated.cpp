#include <exadevs/cli/detail/replicated.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/tracers/traced_run.hpp>
#include <exadevs/gpss/gpss.hpp>
#include <exadevs/mpi/replications.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace exadevs::detail {
namespace {

constexpr std::uint64_t max_replications = 1'000'000;

/// Puts each estimate in the place that holds its number.
void fill_in_intervals(nlohmann::ordered_json& place, const std::vector<Estimate>& estimates) {
  if (place.is_structured()) {
    for (nlohmann::ordered_json& part : place) fill_in_intervals(part, estimates);
    return;
  }
  const Estimate& estimate = estimates.at(place.get<std::size_t>());
  place = {{"mean", estimate.mean},
           {"half_width", estimate.half_width},
           {"low", estimate.mean - estimate.half_width},
           {"high", estimate.mean + estimate.half_width},
           {"deviation", estimate.deviation},
           {"count", estimate.count}};
}

std::string replications_text(const std::string& model, const Settings& settings,
                              const Replications& replications, const std::vector<Result>& first) {
  Summary summary = replications.summary;
  const std::size_t runs = replications.seeds.size();
  for (std::size_t i = 0; i < summary.results.size(); ++i) {
    const Estimate& estimate = replications.estimates[i];
    std::string text = fmt::format("{:.6g}", estimate.mean);
    if (estimate.count > 1) text += fmt::format(" ± {:.3g}", estimate.half_width);
    if (estimate.count < runs) text += fmt::format(" (from {})", counted(estimate.count, "run"));
    summary.results[i].figure = text;
  }
  // A block's label and type are no numbers, and are the same in every run.
  for (const Result& result : gpss::is_report(first) ? first : std::vector<Result>()) {
    if (result.name.ends_with(".label") || result.name.ends_with(".type"))
      summary.results.push_back(result);
  }
  if (runs == 1)
    return summary_text(model, settings, summary) +
           "\nResults are those of 1 replication, which gives no confidence intervals.\n";
  return summary_text(model, settings, summary) +
         fmt::format("\nResults are means of {}, with {:.0f}% confidence intervals.\n",
                     counted(runs, "replication"), 100 * Replications::confidence);
}

std::string replications_json(const std::string& model, const Settings& settings,
                              const Replications& replications) {
  using nlohmann::ordered_json;
  ordered_json json = ordered_json::parse(summary_json(model, settings, replications.summary));
  // The intervals are laid out as the results are.
  Summary numbered = replications.summary;
  for (std::int64_t number = 0; Result & result : numbered.results) result.figure = number++;
  ordered_json intervals = ordered_json::parse(summary_json(model, settings, numbered))["results"];
  fill_in_intervals(intervals, replications.estimates);
  json["replications"] = replications.seeds.size();
  json["seeds"] = replications.seeds;
  json["confidence"] = Replications::confidence;
  json["intervals"] = std::move(intervals);
  return json.dump() + '\n';
}

}  // namespace

std::string run_replications(const RunRequest& request, const std::string& model, Job& job,
                             const std::function<Model()>& build, const RunOptions& options) {
  if (*request.replications > max_replications)
    throw InputError(fmt::format("--replications: there may be at most {}", max_replications));
  if (!options.checkpoints.folder.empty() || !options.checkpoints.resume.empty())
    throw InputError(
        "--replications cannot be saved or resumed; leave out --checkpoint and --resume");
  std::vector<Result> first;
  const auto run_one = [&](Job& alone, std::uint64_t number, std::uint64_t seed) {
    RunOptions own = options;
    own.settings.seed = seed;
    own.partition = RunOptions().partition;
    own.weights.clear();
    if (number != 0) own.recorders.clear();
    Summary summary = *run_traced(request, alone, build, own, run, number == 0);
    if (number == 0) first = summary.results;
    return summary;
  };
  const std::optional<Replications> all =
      replicate(job, *request.replications, options.settings.seed, run_one);
  if (!all) return "";
  return request.json ? replications_json(model, options.settings, *all)
                      : replications_text(model, options.settings, *all, first);
}

}  // namespace exadevs::detail
