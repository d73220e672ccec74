#pragma once

#include <exadevs/mpi/run.hpp>

#include <array>
#include <string>

namespace exadevs::detail {

/// As the command line spells them, in the order of the enumerators.
inline constexpr std::array<const char*, 3> semantics_names{"parallel", "classic", "complete-bags"};

inline std::string name_of(Semantics semantics) {
  return semantics_names.at(static_cast<std::size_t>(semantics));
}

std::string summary_text(const std::string& model, const Settings& settings,
                         const Summary& summary);
std::string summary_json(const std::string& model, const Settings& settings,
                         const Summary& summary);

/// What to try if the ranks mostly waited for one another; otherwise empty.
std::string synchronisation_hint(const Summary& summary);

/// Such as "7.9 M".
std::string brief_count(double count);
std::uint64_t total_transitions(const Summary& summary);
std::string digest_text(std::uint64_t digest);

}  // namespace exadevs::detail
