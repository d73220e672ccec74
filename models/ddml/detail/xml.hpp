#pragma once

#include <exadevs/ddml/detail/document.hpp>

// Model files in XML, as docs/model-file.xsd describes them.
namespace exadevs::ddml::detail {

/// Whether its name ends in .xml, or its text begins as XML does and YAML cannot.
bool is_xml(const Source& source);

/// The code page that an XML declaration names, unless the bytes are plainly in another; or empty.
std::string declared_encoding(std::string_view bytes);

/// The tree that the same model has in YAML, built in `nodes`. Throws Fault.
const Node& read_xml(const Source& source, std::deque<Node>& nodes);

}  // namespace exadevs::ddml::detail
