#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/sweep/rows.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>

namespace exadevs::detail::sweep {
namespace {

constexpr std::array status_names{"ok",     "missing", "queued",    "running", "failed",
                                  "killed", "timeout", "cancelled", "stopped", "lost"};

/// The gist of a log: the program's own error, else what the launcher said first.
std::string complaint(const std::string& path) {
  constexpr std::size_t half = 200;
  Words lines = split(read_file(path).value_or(""), '\n');
  std::erase_if(lines, [](const std::string& line) {
    return line.find_first_not_of("- ") == std::string::npos;
  });
  // Open MPI starts with the same two lines whatever went wrong.
  const auto notice = std::ranges::find_if(
      lines, [](const std::string& line) { return line.starts_with("Primary job  terminated"); });
  lines.erase(notice, notice + std::min<std::ptrdiff_t>(2, lines.end() - notice));
  const auto aftermath = std::ranges::find_if(lines, [](const std::string& line) {
    return line.starts_with("mpirun detected that") ||
           line.find(": Exited with exit code") != line.npos;
  });
  if (aftermath != lines.begin()) lines.erase(aftermath, lines.end());
  const std::string text = join(lines, " ");
  if (text.starts_with("There are not enough slots"))
    return "there are more ranks than cores. To allow it, add --launcher 'mpirun --oversubscribe'";
  if (text.find("an attempt to run as root") != std::string::npos)
    return "Open MPI refuses root. To allow it, add --launcher 'mpirun --allow-run-as-root'";
  if (text.size() <= 2 * half) return text::printable(text);
  return text::printable(text.substr(0, half) + " … " + text.substr(text.size() - half));
}

/// srun gives the highest status of its tasks, which may be that of a rank whose peer had died.
int first_signal(int reported, const std::string& log) {
  for (int signal = 1; reported == SIGPIPE && signal < SIGPIPE; ++signal) {
    if (log.find(fmt::format(": {}", strsignal(signal))) != std::string::npos) return signal;
  }
  return reported;
}

Row from_exit(const std::string& folder, const std::string& exit) {
  constexpr int stopped_early = 75;
  constexpr int out_of_memory = 253;  // srun's
  const int status = std::atoi(exit.c_str());
  const std::string said = complaint(folder + "/log");
  const auto because = [&](const std::string& how) {
    return said.empty() ? how : how + ": " + said;
  };
  if (exit == "0") return {Status::failed, because("the run left no readable summary")};
  if (status == stopped_early)
    return {Status::stopped, because("saved and not requeued; the same sweep resumes it")};
  if (status == out_of_memory) return {Status::killed, because("out of memory")};
  if (status == 128 + SIGUSR1)
    return {Status::killed, because("warned of the time limit before it was able to save")};
  if (status > 128 && status < 128 + NSIG) {
    const int signal = first_signal(status - 128, read_file(folder + "/log").value_or(""));
    return {Status::killed, because(fmt::format("signal {} ({})", signal, strsignal(signal)))};
  }
  return {Status::failed, because("exit status " + exit)};
}

/// Nothing for the states that only repeat the script's exit status.
std::optional<Row> from_state(const std::string& state) {
  if (state == "COMPLETED" || state == "FAILED") return std::nullopt;
  if (state == "TIMEOUT") return Row{Status::timeout, "the job reached its time limit"};
  if (state == "CANCELLED") return Row{Status::cancelled, "the job was cancelled"};
  return Row{Status::killed, "SLURM ended the job as " + state};
}

/// SLURM forgets a job within minutes, but its last words stay in the job's log.
std::optional<Row> from_job_log(const Folder& folder, const Run& run) {
  const std::string log =
      read_file(fmt::format("{}/{}_{}.log", folder.jobs(), run.script, run.task)).value_or("");
  for (const auto& [words, state] : {std::pair{"DUE TO TIME LIMIT", "TIMEOUT"},
                                     {"DUE TO PREEMPTION", "PREEMPTED"},
                                     {"DUE TO NODE FAILURE", "NODE_FAIL"},
                                     {"DUE TO JOB REQUEUE", "COMPLETED"},
                                     {"oom-kill", "OUT_OF_MEMORY"},
                                     {"oom_kill", "OUT_OF_MEMORY"},
                                     {"CANCELLED AT", "CANCELLED"}}) {
    if (log.find(words) != std::string::npos) return from_state(state);
  }
  return std::nullopt;
}

std::optional<Row> read_ending(const std::string& folder) {
  const std::string line = read_line(folder + "/ending");
  const std::string name = line.substr(0, line.find(' '));
  const auto found = std::ranges::find(status_names, name);
  if (found == status_names.end() || found == status_names.begin()) return std::nullopt;
  return Row{static_cast<Status>(found - status_names.begin()), line.substr(line.find(' ') + 1)};
}

Row outcome_of(const Folder& folder, const Run& run, std::size_t index, const Queue& queue) {
  const std::string path = folder.run(index);
  const std::string exit = read_line(path + "/exit");
  if (auto measures = exit == "0" ? read_summary(path + "/summary.json") : std::nullopt)
    return {.status = Status::ok, .measures = std::move(measures)};

  const std::string job = read_line(path + "/job");
  const Task* const task = queue.find(run);
  if (task != nullptr && !task->has_ended()) {
    if (task->state == "RUNNING" || task->state == "COMPLETING") return {Status::running};
    return {Status::queued, fmt::format("{} ({})", task->state, task->reason)};
  }
  if (const auto noted = read_ending(path)) return *noted;
  if (const auto ended = task != nullptr ? from_state(task->state) : from_job_log(folder, run)) {
    note_ending(folder, index, ended->status, ended->reason);
    return *ended;
  }
  if (!job.empty() && !queue.error().empty() && (exit.empty() || exit == "75"))
    return {Status::queued, "submitted, and SLURM cannot be asked: " + queue.error()};
  if (!exit.empty()) return from_exit(path, exit);
  if (task != nullptr) {
    return {Status::killed, fmt::format("the job ended as {} ({}) before it could note why",
                                        task->state, task->reason)};
  }
  if (job.empty()) return {Status::missing};
  return {Status::lost, "the job left the queue without a result; see sacct -j " + job};
}

std::string differences(const Values& one, const Values& other) {
  constexpr std::size_t most = 4;
  Values all = one;
  all.insert(other.begin(), other.end());
  Words found;
  for (const auto& member : all) {
    const auto in = [&](const Values& values) {
      return values.contains(member.first) ? values.at(member.first) : "absent";
    };
    if (found.size() < most && in(one) != in(other))
      found.push_back(fmt::format("{} is {}, not {}", member.first, in(one), in(other)));
  }
  return join(found, "; ");
}

void compare(const Manifest& manifest, const std::vector<std::size_t>& twins, Rows& all) {
  const std::size_t first = twins.front();
  const Values& expected = all.rows[first].measures->invariants;
  bool agree = true;
  bool across_ranks = false;
  for (const std::size_t index : twins) {
    const Values& got = all.rows[index].measures->invariants;
    across_ranks = across_ranks || manifest.runs[index].ranks != manifest.runs[first].ranks;
    if (got == expected) continue;
    agree = false;
    all.rows[index].reason =
        fmt::format("differs from run {} ({}): {}", first + 1,
                    counted(manifest.runs[first].ranks, "rank"), differences(got, expected));
    all.disagreements.push_back(fmt::format(
        "run {} ({}) {}", index + 1, describe(manifest.runs[index]), all.rows[index].reason));
  }
  for (const std::size_t index : twins) all.rows[index].agrees = agree;
  if (across_ranks) ++all.compared;
}

}  // namespace

const char* status_name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

Row read_row(const Folder& folder, const Manifest& manifest, std::size_t index,
             const Queue& queue) {
  Row row = outcome_of(folder, manifest.runs[index], index, queue);
  row.host = read_line(folder.run(index) + "/host");
  row.job = read_line(folder.run(index) + "/job");
  return row;
}

void note_ending(const Folder& folder, std::size_t index, Status status,
                 const std::string& reason) {
  std::filesystem::create_directories(folder.run(index));
  replace_file(folder.run(index) + "/ending", fmt::format("{} {}\n", status_name(status), reason));
}

void forget_attempt(const Folder& folder, std::size_t index) {
  std::filesystem::create_directories(folder.run(index));
  for (const char* name : {"/job", "/host", "/exit", "/ending"})
    std::filesystem::remove(folder.run(index) + name);
}

Rows read_rows(const Folder& folder, const Manifest& manifest) {
  // The queue comes first, so that a job which it no longer has has left its files.
  const Queue queue(manifest);
  Rows all;
  std::map<Values, std::vector<std::size_t>> twins;
  for (std::size_t index = 0; index < manifest.runs.size(); ++index) {
    all.rows.push_back(read_row(folder, manifest, index, queue));
    if (all.rows.back().measures)
      twins[manifest.complete(manifest.runs[index].values)].push_back(index);
  }
  for (const auto& [values, runs] : twins) {
    if (runs.size() > 1) compare(manifest, runs, all);
  }
  return all;
}

std::string describe(const Run& run) {
  return shell_line(assignments_of(run.values)) + (run.values.empty() ? "" : ", ") +
         counted(run.ranks, "rank");
}

}  // namespace exadevs::detail::sweep
