#pragma once

#include <exadevs/core/input_text.hpp>
#include <exadevs/ddml/detail/program.hpp>

// Values that users write outside a model file. These throw ValueError.
namespace exadevs::ddml {

/// A cell of an input file, for a port. It is data: a number, true or false, a list of such in
/// brackets, or else a text, as far as the domain allows.
Value read_message(const InputText& input, const Port& port);

/// The VALUE of NAME=VALUE. It is an expression, unless the parameter holds a text.
Value read_parameter(const InputText& input, const Slot& parameter);

}  // namespace exadevs::ddml
