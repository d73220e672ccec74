#pragma once

#include <functional>
#include <string>

namespace exadevs {

/// A value as an input file spells it. A parser refuses it by throwing any std::exception, whose
/// message is shown after the file, the line and the port.
struct InputText {
  /// UTF-8, without the cell's quotes; empty where the row has no value.
  std::string text;
  /// Set by a reader that knows how its file writes decimals.
  std::function<std::string()> plain_number = {};

  /// The text with decimal commas turned into points. Throws InputError where a mark may separate
  /// thousands. Whether the result is a number is for the parser to say.
  std::string number() const { return plain_number ? plain_number() : text; }
};

}  // namespace exadevs
