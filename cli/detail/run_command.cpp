#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/cli/detail/output_recorder.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/progress_line.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>

#include <chrono>

namespace exadevs::detail {
namespace {

std::optional<Summary> run_with_progress(Job& job, const std::function<Model()>& build,
                                         RunOptions options) {
  using Clock = std::chrono::steady_clock;
  ProgressLine line(stderr, errors_reach_terminal(), options.until);
  std::optional<Clock::time_point> start;
  options.on_progress = [&](const Progress& progress) {
    if (!start) start = Clock::now();
    line.update(progress, std::chrono::duration<double>(Clock::now() - *start).count());
  };
  return run(job, build, options);
}

}  // namespace

std::string carry_out(const RunRequest& request, const Catalog& catalog, Job& job) {
  job.together([&] {
    if (job.rank() == 0) refuse_overwriting(request);
  });
  const ModelEntry entry = load_model(request.model, catalog, job);
  const Arguments arguments(entry.parameters, request.assignments);
  RunOptions options = request.options;
  options.until = request.until.value_or(entry.until);

  OutputRecorder outputs(request.output);
  if (!request.output.empty()) options.recorders.push_back(&outputs);
  const std::unique_ptr<Trace> trace = request.trace.empty() ? nullptr : make_trace(request.trace);
  if (trace) options.recorders.push_back(trace.get());

  std::optional<text::Table> events;
  if (!request.input.empty()) {
    events = read_input_file(job, request.input, request.model.encoding);
    options.inputs = [&events](Inputs& inputs) {
      feed_rows(*events, inputs);
      events.reset();
    };
  }

  const auto build = [&] {
    Model model = entry.build(arguments);
    if (trace) trace->restrict(TraceFilter(model, request.trace_filters));
    return model;
  };
  const std::optional<Summary> summary =
      request.quiet ? run(job, build, options) : run_with_progress(job, build, options);
  if (!summary) return "";
  if (trace && !trace->remark().empty()) std::fprintf(stderr, "%s\n", trace->remark().c_str());
  return (request.json ? summary_json : summary_text)(entry.name, options.settings, *summary);
}

}  // namespace exadevs::detail
