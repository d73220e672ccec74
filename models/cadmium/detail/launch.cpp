#include "launch.hpp"

#include "access.hpp"
#include "program_scan.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

namespace exadevs::compat::launch {
namespace {

long own_rank = 0;
bool company = false;
bool trusted = false;

/// Asks the launcher rather than MPI, which a run on one rank then never starts.
std::optional<long> launcher_says(std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    if (const char* value = std::getenv(variable)) return std::strtol(value, nullptr, 10);
  }
  return {};
}

/// Before the program's own static objects, which may open files.
[[gnu::constructor(101)]] void meet_company() {
  const char* const setting = std::getenv("EXADEVS_CADMIUM_PARTITION");
  const std::string mode = setting != nullptr && *setting != '\0' ? setting : "safe";
  if (mode != "safe" && mode != "trusted" && mode != "off") {
    warn("EXADEVS_CADMIUM_PARTITION is '" + mode + "', but must be safe, trusted or off");
    std::_Exit(2);
  }
  const auto rank = launcher_says({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
  const auto ranks = launcher_says({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
  if (mode == "off" || !rank || ranks.value_or(1) < 2) return;
  own_rank = *rank;
  company = true;
  trusted = mode == "trusted";
  if (own_rank != 0) {
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    close(nowhere);
  }
  if (trusted) return;
  if (const std::string shared = find_shared_data(); !shared.empty())
    part_company("the program " + shared);
}

}  // namespace

bool is_first_rank() { return own_rank == 0; }
bool has_company() { return company; }
bool is_trusted() { return trusted; }

void part_company(const std::string& reason) {
  if (!std::exchange(company, false)) return;
  // No destructor runs and no buffer is written: the files are rank 0's.
  if (own_rank != 0) std::_Exit(0);
  if (!reason.empty()) warn("running on one rank, because " + reason);
}

}  // namespace exadevs::compat::launch
