#pragma once

#include <exadevs/core/catalog.hpp>

namespace exadevs {

/// The whole exadevs command line for a program's own models; returns the exit status.
/// Where the catalog has only one model, `run` and its name may be left out.
int main(int argc, const char* const* argv, const Catalog& catalog);

}  // namespace exadevs
