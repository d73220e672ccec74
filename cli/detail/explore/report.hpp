#pragma once

#include <exadevs/cli/detail/explore/request.hpp>

namespace exadevs::detail {

/// What `explore` prints on standard output. `leaves` is their number.
std::string exploration_text(const std::string& model, const ExploreRequest& request,
                             const Exploration& exploration, const Time& leaves);
std::string exploration_json(const std::string& model, const ExploreRequest& request,
                             const Exploration& exploration, const Time& leaves);

/// Why it is incomplete, and what to do about it.
std::string limit_text(const ExploreRequest& request, Exploration::Stop stop);

/// Such as "button=1 at 2.75, button=1 at 7.25".
std::string witness_text(const ExactInput& witness);

}  // namespace exadevs::detail
