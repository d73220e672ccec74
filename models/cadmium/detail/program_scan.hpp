#pragma once

#include <string>

namespace exadevs::compat {

/// Looks in this program's symbol table for what its models could share other than by couplings,
/// and for what must not be done by several processes. Gives a predicate such as "calls rand", or
/// nothing.
std::string find_shared_data();

}  // namespace exadevs::compat
