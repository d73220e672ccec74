#pragma once

#include <exadevs/core/inputs.hpp>
#include <exadevs/mpi/job.hpp>
#include <exadevs/text/detail/table.hpp>
#include <exadevs/uncertainty/explore.hpp>

#include <string>

namespace exadevs::detail {

/// The file that "-" stands for.
std::string input_path(const std::string& option);

text::Table read_input_file(const std::string& option, const std::string& encoding);
/// Collective. Only rank 0 opens the file, which may be a pipe; every rank gets its table, or the
/// same InputError.
text::Table read_input_file(Job& job, const std::string& option, const std::string& encoding);

/// These throw InputError at the first row that does not suit the model. The first gives the time
/// of the last event.
Time feed_rows(const text::Table& table, Inputs& inputs);
void feed_rows(const text::Table& table, UncertainInputs& inputs);

}  // namespace exadevs::detail
