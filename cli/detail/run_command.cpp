#include <exadevs/cli/detail/output_recorder.hpp>
#include <exadevs/cli/detail/progress_line.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>

#include <chrono>

namespace exadevs::detail {

std::string carry_out(const RunRequest& request, const Catalog& catalog, Job& job) {
  const ModelEntry entry = load_model(request.model, catalog, job);
  const Arguments arguments(entry.parameters, request.assignments);
  RunOptions options = request.options;
  options.until = request.until.value_or(entry.until);

  OutputRecorder outputs(request.output);
  if (!request.output.empty()) options.recorders.push_back(&outputs);

  ProgressLine line(stderr, errors_reach_terminal(), options.until);
  if (!request.quiet) {
    using Clock = std::chrono::steady_clock;
    options.on_progress =
        [&line, start = std::optional<Clock::time_point>()](const Progress& progress) mutable {
          if (!start) start = Clock::now();
          line.update(progress, std::chrono::duration<double>(Clock::now() - *start).count());
        };
  }

  const std::optional<Summary> summary = run(
      job, [&] { return entry.build(arguments); }, options);
  if (!summary) return "";
  return (request.json ? summary_json : summary_text)(entry.name, options.settings, *summary);
}

}  // namespace exadevs::detail
