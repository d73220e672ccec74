#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace exadevs::detail {

/// What goes into the job scripts, as typed. Empty text leaves the choice to the cluster.
struct SlurmOptions {
  std::string account;
  std::string partition;
  std::uint32_t tasks_per_node = 0;
  std::vector<std::string> modules;
  std::vector<std::string> directives;
  std::string signal_ahead;
  std::string checkpoint_every;
  bool no_checkpoint = false;
  std::uint32_t max_requeues = 100;
};

struct SweepRequest {
  /// The whole command line, for the record.
  std::vector<std::string> command;
  std::string model;
  std::vector<std::string> assignments;
  std::vector<std::string> weak;
  std::string ranks = "1";
  std::uint32_t repeat = 1;
  std::string out = "sweep";
  /// Options of `run` by name, as typed.
  std::map<std::string, std::string> passed;
  bool digest = false;
  std::string launcher;
  std::string time;
  bool dry_run = false;
  bool slurm = false;
  bool wait = false;
  SlurmOptions jobs;
  /// An option given that means nothing without --slurm.
  std::string needs_slurm;
};

struct ReportRequest {
  std::string folder;
};

}  // namespace exadevs::detail
