#pragma once

#include <exadevs/mpi/detail/checkpoint_folder.hpp>
#include <exadevs/uncertainty/detail/frontier.hpp>

namespace exadevs::detail {

/// Saves an exploration and resumes it. Rank 0 has all that it takes.
class Vault {
 public:
  /// Throws InputError if the folder to save in cannot be written, or is another's.
  Vault(const Problem& problem, const ExploreOptions& options);

  /// Returns the seconds that it had run for.
  double restore(Frontier& frontier) const;
  void save(const Frontier& frontier, double seconds) const;

 private:
  struct Common {
    RunIdentity identity;
    Checksum shard;
    double seconds = 0;
  };

  static Common common_of(const CheckpointFolder::Current& current);

  const Checkpoints& asked_;
  RunIdentity identity_;
};

}  // namespace exadevs::detail
