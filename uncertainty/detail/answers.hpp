#pragma once

#include <exadevs/uncertainty/detail/graph.hpp>

namespace exadevs::detail {

Answer answer(const Graph& graph, const Question& question, bool is_about_port);

/// If the port of a question has outputs, but none with the value asked for, a line that says so:
/// a misspelt value is answered "never" too.
std::optional<std::string> remark_on_value(const Graph& graph, const Question& question);

}  // namespace exadevs::detail
