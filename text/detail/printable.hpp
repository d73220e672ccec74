#pragma once

#include <string>
#include <string_view>

namespace exadevs::text {

/// `bytes` as valid UTF-8. A byte that is no part of a character, and a control character other
/// than a tab or a line end, is spelt out as in \xff.
std::string printable(std::string_view bytes);

}  // namespace exadevs::text
