#pragma once

#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <memory>

namespace exadevs::detail {

/// The types of a model file, for commands that look inside them. Throws an InputError that lists
/// the file's errors.
std::shared_ptr<ddml::Program> read_model_program(const ModelSource& source);

/// A part of a file on one line, as it was written.
std::string as_written(const ddml::Node& node);

}  // namespace exadevs::detail
