#pragma once

#include <exadevs/ddml/detail/expression.hpp>

namespace exadevs::ddml::detail {

/// One of + - * / %. Exact numbers give an exact number, and a real among them gives a real.
/// Throws ValueError or TimeError.
Value arithmetic(Op op, const Value& a, const Value& b);

/// As it is written, for errors.
std::string_view symbol(Op op);

}  // namespace exadevs::ddml::detail
