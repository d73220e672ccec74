#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/sweep/plan.hpp>
#include <exadevs/cli/detail/sweep/report.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace exadevs::detail {
namespace sweep {
namespace {

namespace fs = std::filesystem;
using Indices = std::vector<std::size_t>;

void say(const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); }

void create_folder(const Folder& folder) {
  std::error_code error;
  fs::create_directories(folder.path, error);
  if (error) throw InputError({folder.path}, "cannot create the folder: " + error.message() + ".");
  if (fs::exists(folder.manifest())) return;
  for (const char* name : {"results.csv", "report.html", "runs", "jobs"}) {
    if (!fs::exists(fs::path(folder.path) / name)) continue;
    throw InputError({folder.path},
                     fmt::format("this is not a sweep's folder, and its '{}' would be overwritten. "
                                 "Choose another with --out.",
                                 name));
  }
}

Manifest require_manifest(const Folder& folder) {
  if (std::optional<Manifest> manifest = read_manifest(folder)) return std::move(*manifest);
  throw InputError({folder.path}, "this is not a sweep's folder: it has no sweep.json.");
}

/// Whether a sweep has no result, and no job that could still give one, as after a local dry run or
/// a first attempt that failed.
bool is_fruitless(const Folder& folder, const Manifest& manifest) {
  if (manifest.scripts != 0) return false;
  for (std::size_t index = 0; index < manifest.runs.size(); ++index) {
    if (read_line(folder.run(index) + "/exit") == "0") return false;
  }
  return true;
}

Indices missing_runs(const Folder& folder, const Manifest& manifest, Indices wanted, bool submits) {
  const Queue queue(manifest);
  if (submits && !queue.error().empty())
    throw std::runtime_error("cannot tell which jobs are in the queue: " + queue.error());
  std::erase_if(wanted, [&](std::size_t index) {
    const Row row = read_row(folder, manifest, index, queue);
    return row.measures || row.is_in_queue();
  });
  return wanted;
}

Words command_of(const Launch& launch, const Run& run) {
  Words command = launch.launcher;
  for (const Words& part :
       {{"-n", std::to_string(run.ranks)}, launch.program, assignments_of(run.values)})
    command.insert(command.end(), part.begin(), part.end());
  return command;
}

void run_here(const Folder& folder, const Manifest& manifest, const Launch& launch,
              const Indices& runs) {
  const Queue no_queue({});
  for (std::size_t at = 0; at < runs.size() && !was_interrupted(); ++at) {
    const std::size_t index = runs[at];
    const std::string path = folder.run(index);
    forget_attempt(folder, index);
    replace_file(path + "/host", host_name() + '\n');
    const Ending ending = execute(command_of(launch, manifest.runs[index]), path + "/summary.json",
                                  path + "/log", launch.seconds);
    if (ending.timed_out) {
      note_ending(folder, index, Status::timeout,
                  fmt::format("the run reached its time limit of {} s", launch.seconds));
    } else if (was_interrupted()) {
      note_ending(folder, index, Status::cancelled, "the sweep was interrupted");
    } else {
      replace_file(path + "/exit", fmt::format("{}\n", ending.status));
    }
    const Row row = read_row(folder, manifest, index, no_queue);
    say(fmt::format("[{}/{}] {}: {}", at + 1, runs.size(), describe(manifest.runs[index]),
                    row.measures ? fmt::format("{:.3g} s", row.measures->run_seconds)
                                 : status_name(row.status)));
  }
}

std::vector<Indices> form_arrays(Manifest& manifest, const Indices& runs, std::size_t size) {
  std::map<unsigned, Indices> by_ranks;
  for (const std::size_t index : runs) by_ranks[manifest.runs[index].ranks].push_back(index);
  std::vector<Indices> arrays;
  for (const auto& [ranks, indices] : by_ranks) {
    for (std::size_t at = 0; at < indices.size(); ++at) {
      if (at % size == 0) {
        arrays.emplace_back();
        ++manifest.scripts;
      }
      Run& run = manifest.runs[indices[at]];
      run.script = fmt::format("{}-ranks-{}", manifest.scripts, ranks);
      run.task = at % size;
      arrays.back().push_back(indices[at]);
    }
  }
  return arrays;
}

void submit_array(const Folder& folder, const Manifest& manifest, const Indices& array) {
  for (const std::size_t index : array) forget_attempt(folder, index);
  std::string job;
  try {
    job = submit(folder, manifest, manifest.runs[array.front()].script);
  } catch (const std::runtime_error& error) {
    for (const std::size_t index : array)
      note_ending(folder, index, Status::failed, fmt::format("not submitted: {}", error.what()));
    return;
  }
  for (const std::size_t index : array)
    replace_file(folder.run(index) + "/job",
                 fmt::format("{}_{}\n", job, manifest.runs[index].task));
  say(fmt::format("Submitted job {}: {} on {}", job, counted(array.size(), "run"),
                  counted(manifest.runs[array.front()].ranks, "rank")));
}

/// The queue is not searched for a script that newer ones have replaced, so none may submit it.
void remove_replaced_scripts(const Folder& folder, const Manifest& manifest) {
  std::set<std::string> current;
  for (const Run& run : manifest.runs) current.insert(run.script);
  for (const auto& entry : fs::directory_iterator(folder.jobs())) {
    const fs::path& path = entry.path();
    const std::string name = path.stem().string();
    const bool is_ours =
        path.extension() == ".sbatch" &&
        read_file(path).value_or("").find(job_name(manifest, name) + '\n') != name.npos;
    if (is_ours && !current.contains(name)) fs::remove(path);
  }
}

/// Returns the scripts' paths in a dry run.
std::string run_as_jobs(const Folder& folder, const Manifest& manifest, const ScriptWriter& writer,
                        const std::vector<Indices>& arrays, bool dry_run) {
  fs::create_directories(folder.jobs());
  remove_replaced_scripts(folder, manifest);
  std::string paths;
  for (const Indices& array : arrays) {
    if (was_interrupted()) break;
    const std::string path =
        fmt::format("{}/{}.sbatch", folder.jobs(), manifest.runs[array[0]].script);
    replace_file(path, writer.script(folder, manifest, array));
    if (dry_run) {
      paths += fmt::format("Wrote {}\n", path);
    } else {
      submit_array(folder, manifest, array);
    }
  }
  return paths;
}

/// Asks ever less often, as a cluster's controller serves many users.
void await_jobs(const Manifest& manifest) {
  constexpr double longest_pause = 30;
  constexpr int most_errors = 20;
  double waited = 0;
  std::string shown;
  for (int errors = 0; !was_interrupted();) {
    const Queue queue(manifest);
    errors = queue.error().empty() ? 0 : errors + 1;
    if (errors == most_errors)
      throw std::runtime_error("cannot wait for the jobs: " + queue.error());
    if (errors == 0 && queue.unfinished() == 0) return;
    std::string line = "Waiting for " + counted(queue.unfinished(), "job");
    if (const Words obstacles = queue.obstacles(); !obstacles.empty())
      line += "; SLURM holds back for: " + join(obstacles, ", ");
    if (errors == 0 && std::exchange(shown, line) != line) say(line);
    const double pause = std::clamp(waited / 10, 0.5, longest_pause);
    usleep(static_cast<useconds_t>(pause * 1e6));
    waited += pause;
  }
}

/// Writes the report. Throws Failure if results disagree, or one of the `wanted` runs has failed.
std::string conclude(const Folder& folder, const Indices& wanted, std::string printed) {
  constexpr std::size_t most_lines = 10;
  const Manifest manifest = require_manifest(folder);
  const Rows all = read_rows(folder, manifest);
  printed += write_report(folder, manifest, all);
  Words faults = all.disagreements;
  for (const std::size_t index : wanted) {
    const Row& row = all.rows.at(index);
    if (!row.has_failed()) continue;
    faults.push_back(fmt::format("run {} ({}): {}: {}", index + 1, describe(manifest.runs[index]),
                                 status_name(row.status), row.reason));
  }
  if (faults.empty() && !was_interrupted()) return printed;
  const std::string verdict = !all.disagreements.empty() ? "RESULTS DISAGREE"
                              : was_interrupted()
                                  ? "interrupted; the same command continues"
                                  : counted(faults.size(), "run") + " gave no result";
  if (faults.size() > most_lines) {
    faults.resize(most_lines);
    faults.emplace_back("and more, which results.csv lists");
  }
  faults.insert(faults.begin(), verdict);
  throw Verdict(ExitStatus::failed, join(faults, "\n  "), printed);
}

void record(const Invocation& invocation, bool has_work, Manifest& manifest) {
  const Invocation* last = manifest.invocations.empty() ? nullptr : &manifest.invocations.back();
  const bool is_rebuilt = last != nullptr && last->build != invocation.build;
  if (is_rebuilt)
    say("Warning: the program or a library has changed since this folder's earlier runs, which are "
        "kept.");
  if (has_work && (last == nullptr || is_rebuilt || last->command != invocation.command))
    manifest.invocations.push_back(invocation);
}

std::string run_sweep(const SweepRequest& request, const Plan& plan) {
  const ScriptWriter writer(request.jobs, plan.launch);
  const bool submits = request.slurm && !request.dry_run;
  if (submits && !is_installed("sbatch"))
    throw InputError("cannot find sbatch; --dry-run writes the scripts without it");
  const std::size_t array_size = submits ? ask_array_size() : usual_array_size;

  const Folder folder{request.out};
  create_folder(folder);
  std::optional<FolderLock> lock(folder.path);
  std::optional<Manifest> stored = read_manifest(folder);
  if (stored && stored->settings != plan.manifest.settings && is_fruitless(folder, *stored)) {
    for (std::size_t index = 0; index < stored->runs.size(); ++index) {
      if (fs::exists(folder.run(index))) forget_attempt(folder, index);
    }
    stored.reset();
  }
  if (!stored) {
    stored = plan.manifest;
    stored->invocations.clear();
  }
  Manifest& manifest = *stored;
  const Indices wanted = merge(plan.manifest, folder, manifest);
  const Indices missing = missing_runs(folder, manifest, wanted, submits);
  say(fmt::format("{} of {} to do", missing.size(), counted(wanted.size(), "run")));
  record(plan.manifest.invocations.front(), !missing.empty(), manifest);

  std::vector<Indices> arrays;
  if (request.slurm) {
    arrays = form_arrays(manifest, missing, array_size);
  } else if (!request.dry_run) {
    for (const std::size_t index : missing) manifest.runs[index].script.clear();
  }
  write_manifest(folder, manifest);

  catch_interrupts();
  std::string printed;
  if (request.slurm) {
    printed = run_as_jobs(folder, manifest, writer, arrays, request.dry_run);
  } else if (request.dry_run) {
    for (const std::size_t index : missing)
      printed += shell_line(command_of(plan.launch, manifest.runs[index])) + '\n';
  } else {
    run_here(folder, manifest, plan.launch, missing);
  }
  lock.reset();
  if (request.wait) await_jobs(manifest);
  return conclude(folder, request.dry_run ? Indices() : wanted, printed);
}

}  // namespace
}  // namespace sweep

std::string carry_out(const SweepRequest& request, const Catalog& catalog, Job& job) {
  return sweep::run_sweep(request, sweep::make_plan(request, catalog, job));
}

std::string carry_out(const ReportRequest& request, const Catalog& /*catalog*/, Job& job) {
  return job.rank() == 0 ? sweep::conclude({request.folder}, {}, "") : "";
}

}  // namespace exadevs::detail
