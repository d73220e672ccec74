#pragma once

#include <string>
#include <vector>

namespace exadevs::detail::draw {

/// One SVG of graphs in DOT, in rows, with the legend below them. In a single graph they would
/// share their columns. Throws InputError if Graphviz is not installed.
std::string render(const std::vector<std::string>& graphs, const std::string& legend);

}  // namespace exadevs::detail::draw
