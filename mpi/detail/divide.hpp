#pragma once

#include <exadevs/mpi/detail/partition.hpp>

namespace exadevs::detail {

/// What `partition` decides for a job of so many ranks, which need not exist.
Pieces divide(const FlatModel& model, Index ranks, const std::string& name,
              const std::string& encoding, const std::string& profile);

}  // namespace exadevs::detail
