#pragma once

#include <exadevs/mpi/run.hpp>

#include <string>

namespace exadevs::detail {

std::string summary_text(const std::string& model, const Summary& summary);
std::string summary_json(const std::string& model, const Summary& summary);

/// What to try if the ranks mostly waited for one another; otherwise empty.
std::string synchronisation_hint(const Summary& summary);

/// Such as "7.9 M".
std::string brief_count(double count);
std::uint64_t total_transitions(const Summary& summary);
std::string digest_text(std::uint64_t digest);

}  // namespace exadevs::detail
