#pragma once

#include <exadevs/gpss/detail/read/source.hpp>

namespace exadevs::gpss {

struct SavedText {
  /// UTF-8 with "\n" line ends.
  std::string text;
  /// GPSS World's own editor saved it.
  bool is_container = false;
};

/// The text in a file's bytes: plain, rich, or in GPSS World's container. Throws InputError.
SavedText unpack(std::string bytes, const std::string& file, const std::string& encoding,
                 Findings& findings);

}  // namespace exadevs::gpss
