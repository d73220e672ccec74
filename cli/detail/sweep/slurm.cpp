#include <exadevs/cli/detail/sweep/slurm.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/time/time.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

namespace exadevs::detail::sweep {
namespace {

// What follows the variables in every script.
constexpr const char* script_body = R"sh(
job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
folder=$sweep/runs/$run
note() { echo "$2" >"$folder/$1.part" && mv "$folder/$1.part" "$folder/$1"; }
finish() {
  note exit "$1"
  exit "$1"
}
mkdir -p "$folder" || exit
[[ $(cat "$folder/exit" 2>/dev/null) == 0 ]] && exit
rm -f "$folder/exit" "$folder/ending"
note job "$job"
note host "$SLURM_JOB_NODELIST"
exec 2>"$folder/log"

# SLURM warns this shell alone, and both srun and mpirun pass SIGUSR1 on to every rank.
# On SIGTERM the shell stays, to note how the run ended.
launched=
trap 'signalled=1; [[ $launched ]] && kill -USR1 "$launched"' USR1
trap 'signalled=1' TERM

cd "$directory" || finish 1
for name in "${modules[@]}"; do
  type module &>/dev/null || source /etc/profile
  module load "$name" || finish 1
done
if $checkpoints; then
  program+=("--checkpoint=$folder/checkpoint")
  [[ -e $folder/checkpoint/checkpoint.json ]] && program+=("--resume=$folder/checkpoint")
fi

"${launcher[@]}" "${program[@]}" "${parameters[@]}" >"$folder/summary.json" &
launched=$!
signalled=1
while [[ $signalled ]]; do # A signal ends the wait, but not the run.
  signalled=
  wait "$launched"
  status=$?
done

# A launcher that kills the other ranks once one has exited with 75 may report that instead.
grep -q '"stopped_by":"signal"' "$folder/summary.json" && status=75
if ((status == 0)); then
  rm -rf "$folder/checkpoint"
elif ((status == 75 && ${SLURM_RESTART_COUNT:-0} < max_requeues)); then
  # "Incomplete" keeps a job that was cancelled from coming back.
  scontrol requeue Incomplete "$job"
fi
finish "$status"
)sh";

/// sbatch reads quotes and backslashes in these lines, but expands nothing.
std::string directive(const std::string& name, const std::string& value) {
  if (text::printable(value) != value || value.find_first_of("\r\n") != std::string::npos)
    throw InputError(fmt::format("the value of sbatch's --{} must be one line of text", name));
  if (shell_word(value) == value) return fmt::format("#SBATCH --{}={}\n", name, value);
  std::string escaped;
  for (const char c : value)
    escaped += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return fmt::format("#SBATCH --{}=\"{}\"\n", name, escaped);
}

std::string own_directive(std::string typed) {
  typed.erase(0, typed.find_first_not_of('-'));
  const std::string name = typed.substr(0, typed.find('='));
  if (name.size() < 2 || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") != std::string::npos)
    throw InputError("--sbatch takes a long option of sbatch, as in 'qos=high' or 'exclusive'");
  for (const char* taken : {"array", "chdir", "error", "job-name", "no-requeue", "ntasks",
                            "open-mode", "output", "signal", "time", "wait", "wrap"}) {
    if (name == taken) throw InputError(fmt::format("--sbatch: the sweep decides '{}'", name));
  }
  return name == typed ? "#SBATCH --" + name + '\n'
                       : directive(name, typed.substr(name.size() + 1));
}

long signal_seconds(const std::string& typed, long limit) {
  constexpr long usual = 120;
  constexpr long most = 65535;
  if (typed.empty()) return limit == 0 ? usual : std::min(usual, limit / 4);
  const auto seconds = static_cast<long>(std::ceil(read_seconds("--signal-ahead", typed)));
  if (seconds > most) throw InputError(fmt::format("--signal-ahead: SLURM allows {} s", most));
  if (limit != 0 && seconds >= limit)
    throw InputError("--signal-ahead must be shorter than --time, or no job would get anywhere");
  return seconds;
}

/// SLURM puts the working folder before a relative pattern, and then expands any % in that too.
/// A backslash turns all expansion off, so tasks could not have logs of their own.
std::string log_pattern(const Folder& folder, const std::string& script) {
  std::string pattern;
  for (const char c : std::filesystem::absolute(folder.jobs()).string()) {
    if (c == '\\') return "/dev/null";
    pattern.append(c == '%' ? 2 : 1, c);
  }
  return fmt::format("{}/{}_%a.log", pattern, script);
}

/// The number after `key` and '=' in the output of `scontrol show config`.
std::size_t setting(const std::string& configuration, const std::string& key) {
  const std::size_t at = configuration.find(key);
  if (at == std::string::npos) return usual_array_size;
  return std::stoul(configuration.substr(configuration.find('=', at) + 1));
}

}  // namespace

double read_seconds(const std::string& option, const std::string& text) {
  constexpr double day = 86400;
  // A bare number is minutes to SLURM and seconds to a model, so it is neither here.
  const auto refusal = InputError(fmt::format(
      "{}: '{}' is not a time such as 90s, 10min, 2h, 01:30:00 or 2-00:00:00, of at most 1000 days",
      option, text));
  const bool is_clock = std::ranges::count(text, ':') == 2;
  const std::size_t dash = text.find('-');
  if (!is_clock && (dash != std::string::npos || text.empty() || std::isalpha(text.back()) == 0))
    throw InputError(refusal);
  try {
    const double days =
        dash == std::string::npos ? 0 : Time::parse(text.substr(0, dash)).to_double();
    const double seconds = days * day + Time::parse(text.substr(dash + 1)).to_double();
    if (seconds > 0 && seconds <= 1000 * day) return seconds;
  } catch (const TimeError&) {
    throw InputError(refusal);
  }
  throw InputError(refusal);
}

ScriptWriter::ScriptWriter(SlurmOptions options, Launch launch)
    : options_(std::move(options)), launch_(std::move(launch)) {
  const auto minutes = static_cast<long>(std::ceil(launch_.seconds / 60));
  if (minutes != 0)
    directives_ += directive("time", fmt::format("{:02}:{:02}:00", minutes / 60, minutes % 60));
  if (!options_.account.empty()) directives_ += directive("account", options_.account);
  if (!options_.partition.empty()) directives_ += directive("partition", options_.partition);
  if (!options_.no_checkpoint) {
    const long ahead = signal_seconds(options_.signal_ahead, minutes * 60);
    directives_ += directive("signal", fmt::format("B:USR1@{}", ahead)) + "#SBATCH --requeue\n";
  } else if (!options_.signal_ahead.empty() || !options_.checkpoint_every.empty()) {
    throw InputError("--no-checkpoint excludes --signal-ahead and --checkpoint-every");
  }
  if (!options_.checkpoint_every.empty()) {
    const double seconds = read_seconds("--checkpoint-every", options_.checkpoint_every);
    launch_.program.push_back(fmt::format("--checkpoint-every={}s", seconds));
  }
  for (const std::string& typed : options_.directives) directives_ += own_directive(typed);
}

std::string ScriptWriter::script(const Folder& folder, const Manifest& manifest,
                                 const std::vector<std::size_t>& runs) const {
  const Run& first = manifest.runs[runs.front()];
  std::string text =
      "#!/bin/bash\n# Written by exadevs sweep. Each task of the array is one run.\n";
  text += directive("job-name", job_name(manifest, first.script));
  text += directive("array", fmt::format("0-{}", runs.size() - 1));
  text += directive("ntasks", std::to_string(first.ranks));
  if (const unsigned most = std::min(options_.tasks_per_node, first.ranks); most != 0) {
    text += directive("nodes", std::to_string((first.ranks + most - 1) / most));
    text += directive("ntasks-per-node", std::to_string(most));
  }
  // Relative to where the job is submitted, as a pattern cannot spell every path.
  text += directive("output", first.script + "_%a.log") + directives_;

  text += "\nsweep=" + shell_word(std::filesystem::absolute(folder.path).string());
  text += "\ndirectory=" + shell_word(std::filesystem::current_path().string());
  text += fmt::format("\nmodules=({})\nlauncher=({} -n {})\nprogram=({})\n",
                      shell_line(options_.modules), shell_line(launch_.launcher), first.ranks,
                      shell_line(launch_.program));
  text += fmt::format("checkpoints={}\nmax_requeues={}\n\ncase $SLURM_ARRAY_TASK_ID in\n",
                      !options_.no_checkpoint, options_.max_requeues);
  for (const std::size_t index : runs) {
    const Run& run = manifest.runs[index];
    text += fmt::format("  {}) run={} parameters=({}) ;;\n", run.task, index + 1,
                        shell_line(assignments_of(run.values)));
  }
  return text + "  *) echo 'This is a job array: submit it with sbatch.' >&2; exit 2 ;;\nesac\n" +
         script_body;
}

std::size_t ask_array_size() {
  const std::string configuration = ask({"scontrol", "show", "config"});
  const std::size_t size = std::min({usual_array_size, setting(configuration, "MaxArraySize"),
                                     setting(configuration, "max_array_tasks")});
  if (size == 0) throw std::runtime_error("this cluster has job arrays turned off");
  return size;
}

std::string job_name(const Manifest& manifest, const std::string& script) {
  return fmt::format("exadevs-{}-{}", manifest.id, script);
}

std::string submit(const Folder& folder, const Manifest& manifest, const std::string& script) {
  // The name is repeated because SBATCH_JOB_NAME would overrule the script's.
  const Words command{"sbatch", "--parsable", "--job-name=" + job_name(manifest, script),
                      "--output=" + log_pattern(folder, script), script + ".sbatch"};
  const Words lines = split(ask(command, folder.jobs()), '\n');
  if (lines.empty()) throw std::runtime_error("sbatch gave no job id");
  return lines.back().substr(0, lines.back().find(';'));
}

bool Task::has_ended() const {
  const Words ends{"BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
                   "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  return std::ranges::count(ends, state) != 0;
}

Queue::Queue(const Manifest& manifest) {
  if (manifest.scripts == 0) return;
  // These would hide jobs, which would then be submitted again.
  for (const char* filter :
       {"SQUEUE_ACCOUNT", "SQUEUE_LICENSES", "SQUEUE_NAMES", "SQUEUE_PARTITION", "SQUEUE_QOS"}) {
    unsetenv(filter);
  }
  std::string listing;
  try {
    listing = ask({"squeue", "--noheader", "--all", "--array", "--states=all", "--sort=i",
                   fmt::format("--user={}", getuid()), "--format=%j|%K|%i|%T|%r"});
  } catch (const std::runtime_error& error) {
    error_ = error.what();
  }
  const std::string prefix = job_name(manifest, "");
  for (const std::string& line : split(listing, '\n')) {
    Words fields = split(line, '|');
    if (!line.starts_with(prefix) || fields.size() < 4) continue;
    fields.resize(5);
    Task& task = tasks_[{fields[0].substr(prefix.size()), fields[1]}];
    if (task.id.empty() || task.has_ended()) task = {fields[2], fields[3], fields[4]};
  }
}

const Task* Queue::find(const Run& run) const {
  auto found = tasks_.find({run.script, std::to_string(run.task)});
  // Tasks that were cancelled together, before any of them started, share a record with no index.
  if (found == tasks_.end()) found = tasks_.find({run.script, "N/A"});
  return found == tasks_.end() ? nullptr : &found->second;
}

std::size_t Queue::unfinished() const {
  return std::ranges::count_if(tasks_, [](const auto& task) { return !task.second.has_ended(); });
}

Words Queue::obstacles() const {
  std::set<std::string> reasons;
  for (const auto& [key, task] : tasks_) {
    if (task.state == "PENDING") reasons.insert(task.reason);
  }
  for (const char* usual : {"", "None", "Priority", "Resources", "BeginTime"}) reasons.erase(usual);
  return {reasons.begin(), reasons.end()};
}

}  // namespace exadevs::detail::sweep
