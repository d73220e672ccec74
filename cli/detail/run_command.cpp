#include <exadevs/cli/detail/gpss_program.hpp>
#include <exadevs/cli/detail/identity.hpp>
#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/cli/detail/interruption.hpp>
#include <exadevs/cli/detail/output_recorder.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/progress_line.hpp>
#include <exadevs/cli/detail/replicated.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/tracers/traced_run.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>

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

Checkpoints checkpoints_for(const RunRequest& request) {
  Checkpoints checkpoints = request.options.checkpoints;
  if (!checkpoints.folder.empty()) {
    checkpoints.interruption = listen_for_interruption(request.max_wall);
  } else if (std::isfinite(request.max_wall) || std::isfinite(checkpoints.interval)) {
    throw InputError(
        std::string(std::isfinite(request.max_wall) ? "--max-wall" : "--checkpoint-every") +
        " needs --checkpoint DIR, the folder to save in");
  } else if (!request.replications) {
    checkpoints.interruption = poll_ctrl_c;
  }
  return checkpoints;
}

void protect_files(const RunRequest& request) {
  NamedFiles written = files_of(request);
  if (!request.options.checkpoints.folder.empty() && extension_of(request.trace) == ".vcd")
    written.emplace_back("--trace", request.trace + ".log");
  refuse_overwriting(request.model, request.input, request.options.partition, written);
  // The run opens its files one by one, and must not empty one before it is refused another.
  std::erase_if(written, [](const auto& file) { return file.first == "--weights"; });
  const auto exists = [](const auto& file) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(file.second, ignored);
  };
  if (std::ranges::any_of(written, exists)) require_writable(written);
}

/// What the model and its input have shown of themselves.
struct Setting {
  bool has_inputs = false;
  bool has_outputs = false;
  Time last_input;
};

/// Says why a run that went well may yet have less to show than was expected.
void remark_on(const RunRequest& request, const Setting& setting, const Summary& summary) {
  const auto say = [](const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); };
  if (!request.output.empty() && !setting.has_outputs)
    say("--output has no rows, as the top model has no output port; --trace shows all messages");
  if (summary.transitions == 0 && setting.has_inputs && request.input.empty())
    say("nothing happened; --input FILE gives the model's inputs their events");
  if (summary.stopped_by != Summary::Stop::until &&
      summary.end_time < request.options.settings.warm_up)
    say("the run ended during its --warm-up, so the statistics count nothing");
  if (summary.stopped_by == Summary::Stop::until && !request.until &&
      setting.last_input > summary.end_time) {
    say("the input goes on until time " + setting.last_input.to_string() +
        ", after the model's own limit; --until sets a later one");
  }
}

std::map<std::string, std::string> identity_of_run(const RunRequest& request,
                                                   const ModelEntry& entry,
                                                   const Arguments& arguments) {
  std::map<std::string, std::string> identity = identity_of(entry, arguments);
  if (const Time& warm_up = request.options.settings.warm_up; !warm_up.is_zero())
    identity["--warm-up"] = warm_up.to_string();
  // Otherwise a trace could change its subject halfway.
  for (const std::string& filter : request.trace_filters) {
    std::string& filters = identity["--trace-filter"];
    filters += (filters.empty() ? "" : " ") + filter;
  }
  return identity;
}

ModelEntry on_time_type(ModelEntry entry, TimeKind kind) {
  if (kind == TimeKind::exact) return entry;
  if (!entry.build_on) {
    throw InputError(std::string("--time ") + time_kind_names.at(static_cast<std::size_t>(kind)) +
                     ": the model '" + entry.name + "' runs on exact time only");
  }
  entry.build = [build_on = entry.build_on, kind](const Arguments& arguments) {
    return build_on(arguments, kind);
  };
  return entry;
}

}  // namespace

std::string carry_out(const RunRequest& request, const Catalog& catalog, Job& job) {
  RunOptions options = request.options;
  options.partition_encoding = request.model.encoding;
  options.checkpoints = checkpoints_for(request);
  job.together([&] {
    if (job.rank() == 0) protect_files(request);
  });
  const ModelEntry entry =
      on_time_type(request.model.is_program() ? load_program_to_run(request, job)
                                              : load_model(request.model, catalog, job),
                   request.time);
  const Arguments arguments(entry.parameters, request.assignments);
  options.checkpoints.identity = identity_of_run(request, entry, arguments);
  options.until = request.until.value_or(entry.until);
  if (request.realtime && options.speed == 0) options.speed = 1;
  // A run that is to be resumed may well stop during its warm-up.
  if (const Time& warm_up = options.settings.warm_up;
      warm_up.is_infinite() || (warm_up > options.until && options.checkpoints.folder.empty())) {
    throw InputError("--warm-up " + warm_up.to_string() + " lasts beyond the end of the run");
  }

  OutputRecorder outputs(request.output, options.speed > 0);
  if (!request.output.empty()) options.recorders.push_back(&outputs);

  Setting setting;
  std::optional<text::Table> events;
  if (!request.input.empty()) {
    events = read_input_file(job, request.input, request.model.encoding);
    options.inputs = [&](Inputs& inputs) {
      setting.last_input = feed_rows(*events, inputs);
      if (!request.replications) events.reset();
    };
  }

  const auto build = [&] {
    Model model = entry.build(arguments);
    setting.has_inputs = !model.network()->interface->inputs.empty();
    setting.has_outputs = !model.network()->interface->outputs.empty();
    return model;
  };
  if (request.replications) return run_replications(request, entry.name, job, build, options);
  std::optional<Summary> summary =
      run_traced(request, job, build, options, request.quiet ? Runner(run) : run_with_progress);
  if (request.model.is_program()) {
    job.together([&] {
      if (summary) gpss::write_files(summary->results);
    });
  }
  std::string text;
  if (summary) {
    text = (request.json ? summary_json : summary_text)(entry.name, options.settings, *summary);
    if (!request.quiet && !summary->is_interrupted()) remark_on(request, setting, *summary);
  }
  // A launcher reports the status of whichever rank it likes, so all must have the same.
  if (job.transport().broadcast(summary && summary->is_interrupted() ? "interrupted" : "").empty())
    return text;
  if (options.checkpoints.folder.empty()) {
    throw Verdict(ExitStatus::interrupted,
                  "interrupted. For results, end the run with --until TIME; to be able to carry "
                  "on, give it --checkpoint DIR",
                  text);
  }
  throw Verdict(ExitStatus::suspended,
                "stopped early; to carry on, run the same command with --resume '" +
                    options.checkpoints.folder + "'",
                text);
}

}  // namespace exadevs::detail
