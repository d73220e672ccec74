#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/model_program.hpp>
#include <exadevs/ddml/detail/analyse.hpp>
#include <exadevs/ddml/detail/read.hpp>

namespace exadevs::detail {

std::shared_ptr<ddml::Program> read_model_program(const ModelSource& source) {
  auto program = std::make_shared<ddml::Program>();
  ddml::Findings findings;
  try {
    ddml::read_program(source.name, ddml::from_disk(source.encoding), *program, findings,
                       library());
    ddml::analyse(*program, findings);
  } catch (const ddml::Findings::Enough&) {
    findings.throw_errors();
  }
  findings.throw_errors();
  return program;
}

std::string as_written(const ddml::Node& node) {
  std::string parts;
  for (const ddml::Node* item : node.items) parts += ", " + as_written(*item);
  for (const auto& [key, value] : node.entries)
    parts += ", " + key->text + ": " + as_written(*value);
  parts.erase(0, 2);
  if (node.kind == ddml::Node::Kind::sequence) return '[' + parts + ']';
  return node.kind == ddml::Node::Kind::mapping ? '{' + parts + '}' : node.text;
}

}  // namespace exadevs::detail
