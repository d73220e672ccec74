#pragma once

#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/program.hpp>

namespace exadevs::ddml {

/// Finds what is wrong with each type whatever its parameters are: values of the wrong kind or
/// domain, states that cannot be reached or left, and ports without couplings.
void analyse(const Program& program, Findings& findings);

/// Finds what is wrong with an atomic type under these parameters, zero-time loops included.
/// Without parameters, it looks only at what does not depend on them.
void analyse_instance(const Type& type, const std::vector<Value>* parameters, Findings& findings);

}  // namespace exadevs::ddml
