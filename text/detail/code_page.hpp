#pragma once

#include <string>
#include <string_view>

namespace exadevs::text::detail {

/// The iconv name of the code page of `bytes`, which are not valid UTF-8.
/// Throws InputError where the bytes do not settle it.
std::string detect_code_page(std::string_view bytes, const std::string& file);

}  // namespace exadevs::text::detail
