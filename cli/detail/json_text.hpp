#pragma once

#include <string>
#include <string_view>

namespace exadevs::detail {

/// As a JSON string, for files that are too long to be built as documents.
std::string json_text(std::string_view bytes);

}  // namespace exadevs::detail
