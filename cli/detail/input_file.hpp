#pragma once

#include <exadevs/core/inputs.hpp>
#include <exadevs/mpi/job.hpp>
#include <exadevs/text/table.hpp>

#include <string>

namespace exadevs::detail {

/// The file that "-" stands for.
std::string input_path(const std::string& option);

/// Collective. Only rank 0 opens the file, which may be a pipe; every rank gets its table, or the
/// same InputError.
text::Table read_input_file(Job& job, const std::string& option, const std::string& encoding);

/// Throws InputError at the first row that does not suit the model.
void feed_rows(const text::Table& table, Inputs& inputs);

}  // namespace exadevs::detail
