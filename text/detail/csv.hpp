#pragma once

#include <string>
#include <string_view>

namespace exadevs::text {

/// `text` as one field of a comma-separated file, quoted as RFC 4180 asks. Text that a spreadsheet
/// would run as a formula gains a leading apostrophe; numbers such as -3 and -1/3 do not.
/// What is not printable is spelt out.
std::string csv_field(std::string_view text);

/// A cell of a table without the apostrophe that csv_field puts before a formula.
std::string csv_text(std::string_view cell);

}  // namespace exadevs::text
