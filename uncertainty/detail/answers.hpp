#pragma once

#include <exadevs/uncertainty/detail/graph.hpp>

namespace exadevs::detail {

Answer answer(const Graph& graph, const Question& question, bool is_about_port);

}  // namespace exadevs::detail
