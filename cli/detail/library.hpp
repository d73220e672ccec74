#pragma once

#include <exadevs/blocks/detail/definitions.hpp>
#include <exadevs/core/catalog.hpp>
#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::detail {

/// Makes these the models that are types of model files too, behind the blocks.
void offer_to_files(const Catalog& catalog);
/// The one of them that a file means by this name, or null.
const ModelEntry* offered_model(const std::string& type);

/// The types, written in C++, that the program offers to model files.
ddml::Library library();

/// The same in groups, less the models: those of the blocks, and one for whatever else there is.
std::vector<blocks::Group> component_types();
blocks::Group model_types();

}  // namespace exadevs::detail
