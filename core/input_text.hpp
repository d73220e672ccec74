#pragma once

#include <exadevs/time/time.hpp>

#include <functional>
#include <string>

namespace exadevs {

/// Which of the numbers in an interval are meant.
enum class Numbers {
  whole,
  exact,
  /// Floating-point ones, each of which stands for its shortest decimal.
  real,
  /// Whole ones if both ends are whole, and otherwise all exact ones.
  any,
};

/// A value as an input file spells it. A parser refuses it by throwing any std::exception, whose
/// message is shown after the file, the line and the port.
struct InputText {
  /// UTF-8, without the cell's quotes; empty where the row has no value.
  std::string text;
  /// Set by a reader that knows how its file writes decimals.
  std::function<std::string()> plain_number = {};
  /// Set by `explore` where the text is an interval. It gives an uncertain number that stands for
  /// all in it. A parser that has no use for one is given each whole number in turn.
  std::function<Time(Numbers)> uncertain = {};

  /// The text with decimal commas turned into points. Throws InputError where a mark may separate
  /// thousands. Whether the result is a number is for the parser to say.
  std::string number() const { return plain_number ? plain_number() : text; }
};

}  // namespace exadevs
