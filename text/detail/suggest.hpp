#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::text {

/// The known name that `typed` most likely misspells or abbreviates, ignoring ASCII case.
std::optional<std::string> closest(std::string_view typed, const std::vector<std::string>& known);

/// A sentence to append to an error about an unknown name, with its leading space:
/// " Did you mean 'width'?", else " Choose from: a, b, c.", or nothing when no name is known.
std::string suggestion(std::string_view typed, const std::vector<std::string>& known);

}  // namespace exadevs::text
