#pragma once

#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/program.hpp>

namespace exadevs::ddml::detail {

/// Reports the cycles of couplings without a delay in which every model is sure to pass a message
/// on at once. The main type must be known to build with these parameters.
void check_relay_loops(const Type& main, const std::vector<Value>& parameters, Findings& findings);

}  // namespace exadevs::ddml::detail
