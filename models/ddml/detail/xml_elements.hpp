#pragma once

#include <exadevs/ddml/detail/document.hpp>

#include <utility>

namespace exadevs::ddml::detail {

/// An XML element. The names and values of its attributes are scalars.
struct XmlElement {
  std::string name;
  Position where;
  std::vector<std::pair<Node, Node>> attributes = {};
  std::vector<XmlElement> children = {};

  /// The value of an attribute, or null.
  const Node* find(std::string_view attribute) const;
};

/// The root element. Throws Fault for bad XML, for text between tags, and for a DOCTYPE, without
/// which there can be no entities, external or not.
XmlElement read_xml_elements(const Source& source);

}  // namespace exadevs::ddml::detail
