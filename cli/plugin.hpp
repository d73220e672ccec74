#pragma once

#include <exadevs/cli/detail/load/stamp.hpp>
#include <exadevs/core/catalog.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/core/standalone.hpp>

#ifdef EXADEVS_LINKED_INTO_LIBRARY
#error "Link a library for --load to exadevs::plugin alone: the program has the code of the others."
#endif

namespace exadevs {

/// The models of a library for `--load`, which defines this function once.
[[gnu::visibility("default")]] Catalog plugin_catalog() __asm__("exadevs_plugin_catalog");

namespace detail {
/// The program reads this from the file, before any of the library's code can run.
[[gnu::used, gnu::retain]] static const char plugin_stamp[] = EXADEVS_STAMP_MARK EXADEVS_STAMP;
}  // namespace detail

}  // namespace exadevs
