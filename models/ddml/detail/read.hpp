#pragma once

#include <exadevs/ddml/ddml.hpp>
#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <string>

namespace exadevs::ddml {

/// Reads a model file and its includes into an empty program. After errors the program has gaps,
/// and suits analysis but cannot run.
void read_program(const std::string& path, const OpenFile& open, Program& program,
                  Findings& findings, const Library& library = {});

}  // namespace exadevs::ddml
