#pragma once

#include <exadevs/mpi/run.hpp>

#include <array>
#include <string>

namespace exadevs::detail {

std::string summary_text(const std::string& model, const Settings& settings,
                         const Summary& summary);
std::string summary_json(const std::string& model, const Settings& settings,
                         const Summary& summary);

/// Such as "at time 5, with no event left".
std::string ending_text(const Summary& summary);

/// What to try if the ranks mostly waited for one another; otherwise empty.
std::string synchronisation_hint(const Summary& summary);

/// Such as "1 rank" or "2 ranks".
std::string counted(std::uint64_t count, std::string_view noun);
/// Such as "7.9 M".
std::string brief_count(double count);

std::string digest_text(std::uint64_t digest);

}  // namespace exadevs::detail
