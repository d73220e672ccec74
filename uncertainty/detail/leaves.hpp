#pragma once

#include <exadevs/uncertainty/detail/graph.hpp>

// A leaf is a way from a start to an ending. Where there are too many ways to list, those that
// meet again with the same outputs behind them are folded into one leaf, which holds all their
// times.
namespace exadevs::detail {

Time count_leaves(const Graph& graph);
void list_leaves(const Graph& graph, const std::function<void(const Leaf&)>& visit);

}  // namespace exadevs::detail
