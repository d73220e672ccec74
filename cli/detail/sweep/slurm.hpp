#pragma once

#include <exadevs/cli/detail/sweep/folder.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>

#include <map>
#include <string>
#include <vector>

namespace exadevs::detail::sweep {

/// How each run of a sweep is started.
struct Launch {
  Words launcher;
  /// This executable, `run`, the model and the options that all runs share.
  Words program;
  /// 0 is no limit.
  double seconds = 0;
};

/// A length of wall-clock time, with a unit or as [D-]HH:MM:SS. Throws InputError.
double read_seconds(const std::string& option, const std::string& text);

/// Writes job arrays. An array has one allocation size, so its runs have the same rank count.
class ScriptWriter {
 public:
  /// Throws InputError for options that cannot go into a script.
  ScriptWriter(SlurmOptions options, Launch launch);

  std::string script(const Folder& folder, const Manifest& manifest,
                     const std::vector<std::size_t>& runs) const;

 private:
  SlurmOptions options_;
  Launch launch_;
  std::string directives_;
};

/// The default MaxArraySize allows this many tasks.
inline constexpr std::size_t usual_array_size = 1000;
/// The same or less, as the cluster is configured.
std::size_t ask_array_size();

std::string job_name(const Manifest& manifest, const std::string& script);
/// Returns the job's id.
std::string submit(const Folder& folder, const Manifest& manifest, const std::string& script);

struct Task {
  std::string id;
  /// Such as PENDING or TIMEOUT.
  std::string state;
  std::string reason;

  bool has_ended() const;
};

/// The array tasks of a folder that SLURM remembers. They are found by name, so that those count
/// too which were submitted by hand, or by a sweep that was killed before it could note them.
class Queue {
 public:
  explicit Queue(const Manifest& manifest);

  const Task* find(const Run& run) const;
  /// Why SLURM could not be asked; empty if it could.
  const std::string& error() const { return error_; }
  std::size_t unfinished() const;
  /// Why jobs are pending, other than for their turn. Such a job may never start.
  Words obstacles() const;

 private:
  std::map<std::pair<std::string, std::string>, Task> tasks_;
  std::string error_;
};

}  // namespace exadevs::detail::sweep
