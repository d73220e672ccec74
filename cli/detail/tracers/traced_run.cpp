#include <exadevs/cli/block_files.hpp>
#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/cli/detail/tracers/traced_run.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>

namespace exadevs::detail {
namespace {

std::vector<std::unique_ptr<Tracer>> make_tracers(TracerRequest asked, const Time& warm_up,
                                                  bool writes_files) {
  if (!asked.plot.empty() && asked.plot_ports.empty())
    throw InputError("--plot needs a --plot-port PORT to show");
  if (!asked.footprint_items.empty() && asked.footprints.empty())
    throw InputError("--footprint-items needs a --footprint PORT=COST");
  if (!writes_files) asked.plot = asked.footprint_items = asked.profile = "";
  std::vector<std::unique_ptr<Tracer>> tracers;
  if (!asked.statistics.empty()) tracers.push_back(make_statistics(asked.statistics, warm_up));
  if (!asked.footprints.empty()) tracers.push_back(make_footprint(asked, warm_up));
  if (!asked.profile.empty()) tracers.push_back(make_profile(asked.profile, warm_up));
  if (!asked.plot_ports.empty()) tracers.push_back(make_plot(asked, warm_up));
  return tracers;
}

/// A resumed run must measure what the saved one did, or its figures would cover only a part.
void add_to_identity(const TracerRequest& asked, std::map<std::string, std::string>& identity) {
  for (const auto& [option, texts] : {std::pair("--statistics", asked.statistics),
                                      {"--footprint", asked.footprints},
                                      {"--plot-port", asked.plot_ports}}) {
    for (const std::string& text : texts) {
      std::string& all = identity[option];
      all += (all.empty() ? "" : "; ") + text;
    }
  }
  if (!asked.footprint_items.empty()) identity["--footprint-items"] = "on";
  if (!asked.profile.empty()) identity["--profile"] = "on";
}

std::vector<std::string> reserved_files(const RunRequest& request) {
  std::vector<std::string> paths{request.model.is_file() ? request.model.name : "", "/dev/stdout",
                                 input_path(request.input), request.options.partition};
  for (const auto& file : files_of(request)) paths.push_back(file.second);
  return paths;
}

}  // namespace

NamedFiles files_of(const RunRequest& request) {
  return {{"--weights", request.options.weights},
          {"--output", request.output},
          {"--trace", request.trace},
          {"--footprint-items", request.tracers.footprint_items},
          {"--profile", request.tracers.profile},
          {"--plot", request.tracers.plot}};
}

std::optional<Summary> run_traced(const RunRequest& request, Job& job,
                                  const std::function<Model()>& build, RunOptions options,
                                  const Runner& runner, bool writes_files) {
  std::optional<FlatModel> flat;
  const auto tracers = make_tracers(request.tracers, options.settings.warm_up, writes_files);
  add_to_identity(request.tracers, options.checkpoints.identity);
  // Made in any case, so that every replication refuses a bad request at once.
  std::unique_ptr<Trace> trace = request.trace.empty() ? nullptr : make_trace(request.trace);
  if (!writes_files) trace.reset();
  if (trace) {
    if (!options.checkpoints.folder.empty()) trace->expect_saves();
    options.recorders.push_back(trace.get());
  }
  BlockFiles files(reserved_files(request), options.speed > 0);
  if (writes_files && request.blocks_write) options.recorders.push_back(&files);
  for (const auto& tracer : tracers) options.recorders.push_back(tracer.get());

  const auto build_and_bind = [&] {
    Model model = build();
    if (trace) trace->bind(request, model, job.rank() == 0);
    if (!tracers.empty()) flat.emplace(model.network());
    for (const auto& tracer : tracers) tracer->bind(model, *flat);
    return model;
  };
  std::optional<Summary> summary;
  try {
    summary = runner(job, build_and_bind, options);
  } catch (const std::exception& error) {
    if (trace && job.rank() == 0) trace->conclude_with_failure(error.what());
    throw;
  }
  if (summary && !summary->is_interrupted()) {
    for (const auto& tracer : tracers) tracer->report(summary->end_time, summary->results);
  }
  if (trace) {
    job.together([&] {
      if (!summary) return;
      trace->conclude(*summary);
      if (!trace->remark().empty()) std::fprintf(stderr, "%s\n", trace->remark().c_str());
    });
  }
  return summary;
}

}  // namespace exadevs::detail
