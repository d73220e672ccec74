#pragma once

#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/placement.hpp>
#include <exadevs/mpi/detail/weights.hpp>
#include <exadevs/mpi/job.hpp>

#include <string>
#include <vector>

namespace exadevs::detail {

using Pieces = std::vector<Placement::Piece>;

/// Collective. The texts are the values of --partition, --encoding and --weights.
Placement partition(Job& job, const FlatModel& model, const std::string& method,
                    const std::string& encoding = {}, const std::string& weights = {});

Pieces partition_in_blocks(const FlatModel& model, Index ranks, const Weights* weights = nullptr);
Pieces partition_round_robin(const FlatModel& model, Index ranks);
Pieces partition_automatically(const FlatModel& model, Index ranks,
                               const Weights* weights = nullptr);
Pieces partition_with_metis(const FlatModel& model, Index ranks, const Weights* weights = nullptr);
Pieces partition_from_file(const FlatModel& model, Index ranks, const std::string& file,
                           const std::string& encoding);

}  // namespace exadevs::detail
