#pragma once

#include <exadevs/cli/detail/sweep/rows.hpp>

#include <string>

namespace exadevs::detail::sweep {

/// Writes results.csv and report.html, and returns a few lines on them for the terminal.
std::string write_report(const Folder& folder, const Manifest& manifest, const Rows& all);

}  // namespace exadevs::detail::sweep
