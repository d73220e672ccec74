#pragma once

#include <exadevs/core/results.hpp>
#include <exadevs/ddml/detail/value.hpp>

namespace exadevs::ddml::detail {

/// A value as the summary and traces show it.
inline Result::Figure own_figure(const Value& value) {
  if (value.is_uncertain())
    return value.exact() != nullptr ? *value.exact() : *value.uncertain_real();
  if (value.real() != nullptr) return *value.real();
  if (value.exact() == nullptr) return value.to_string();
  if (const auto whole = value.exact()->to_integer()) return *whole;
  return *value.exact();
}

}  // namespace exadevs::ddml::detail
