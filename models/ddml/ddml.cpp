#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/ddml/ddml.hpp>
#include <exadevs/ddml/detail/analyse.hpp>
#include <exadevs/ddml/detail/build.hpp>
#include <exadevs/ddml/detail/from_text.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/read.hpp>
#include <exadevs/ddml/detail/relays.hpp>
#include <exadevs/ddml/detail/xml.hpp>
#include <exadevs/text/detail/read.hpp>

#include <map>

namespace exadevs::ddml {
namespace {

/// `check` looks at this many sets of parameters for each atomic type,
constexpr int checked_instances = 100;
/// and puts the atomic models in their initial states if there are no more than this.
constexpr std::size_t started_atomics = 1'000'000;

constexpr const char* no_main = "the file names no type to run. Add 'main: NAME'.";

std::string as_written(const Node& node) {
  if (node.kind != Node::Kind::sequence) return node.text;
  std::string items;
  for (const Node* item : node.items)
    items.append(items.empty() ? "" : ", ").append(as_written(*item));
  return '[' + items + ']';
}

std::vector<Parameter> parameters_of(const Type& type) {
  std::vector<Parameter> parameters;
  for (const Slot& slot : type.parameters)
    parameters.push_back({slot.name, as_written(*slot.written), slot.help});
  return parameters;
}

std::vector<Value> values_of(const Type& type, const Arguments& arguments) {
  std::vector<std::optional<Value>> given;
  for (const Slot& slot : type.parameters) {
    const std::string& text = arguments.text(slot.name);
    try {
      given.push_back(text == as_written(*slot.written)
                          ? std::nullopt
                          : std::optional(read_parameter(arguments.input(slot.name), slot)));
    } catch (const ValueError& error) {
      arguments.refuse(slot.name, error.what());
    }
  }
  return with_defaults(type, std::move(given));
}

void check_instances(const std::shared_ptr<const Program>& program,
                     const std::vector<std::string>& assignments, Findings& findings) {
  const Type& main = *program->main;
  std::map<const Type*, int> seen;
  const std::vector<Value> values = values_of(main, Arguments(parameters_of(main), assignments));
  const BuiltModel built =
      build(program, values, [&](const Type& type, const std::vector<Value>& parameters) {
        if (++seen[&type] <= checked_instances) analyse_instance(type, &parameters, findings);
      });
  if (findings.errors() == 0) detail::check_relay_loops(main, values, findings);
  if (findings.errors() != 0 || built.atomics > started_atomics) return;
  try {
    const Simulator started(built.model);
  } catch (const ModelError& error) {
    findings.error(main.where, error.what());
  }
}

void check_program(const std::shared_ptr<Program>& program,
                   const std::vector<std::string>& assignments, Findings& findings) {
  analyse(*program, findings);
  const bool can_build = findings.errors() == 0;
  for (const Type& type : program->types) {
    if (type.behaviour() != nullptr && type.is_complete) analyse_instance(type, nullptr, findings);
  }
  if (!can_build) return;
  if (program->main == nullptr)
    return findings.warn(program->documents.front().root().where, no_main);
  findings.attempt([&] { check_instances(program, assignments, findings); });
}

}  // namespace

OpenFile from_disk(const std::string& encoding) {
  return [encoding](const std::string& path) {
    std::string bytes = text::read_bytes(path, limits::file_bytes);
    const std::string named = encoding.empty() ? detail::declared_encoding(bytes) : encoding;
    return text::decode(std::move(bytes), path, named);
  };
}

ModelEntry load(const std::string& path, const OpenFile& open, const Library& library) {
  const auto program = std::make_shared<Program>();
  Findings findings;
  try {
    read_program(path, open, *program, findings, library);
    analyse(*program, findings);
  } catch (const Findings::Enough&) {
    findings.throw_errors();
  }
  findings.throw_errors();
  if (program->main == nullptr) throw Fault(program->documents.front().root().where, no_main);
  const Type& main = *program->main;
  return {path, main.help, parameters_of(main),
          [program](const Arguments& arguments) {
            return build(program, values_of(*program->main, arguments)).model;
          },
          program->until};
}

std::vector<Diagnostic> check(const std::string& path, const OpenFile& open,
                              const std::vector<std::string>& assignments, const Library& library) {
  const auto program = std::make_shared<Program>();
  Findings findings;
  try {
    read_program(path, open, *program, findings, library);
    check_program(program, assignments, findings);
  } catch (const Findings::Enough&) {
    return findings.sorted();
  }
  return findings.sorted();
}

ModelEntry load(const std::filesystem::path& path, const std::string& encoding) {
  return load(path.string(), from_disk(encoding));
}

std::vector<Diagnostic> check(const std::filesystem::path& path, const std::string& encoding,
                              const std::vector<std::string>& assignments) {
  return check(path.string(), from_disk(encoding), assignments);
}

}  // namespace exadevs::ddml
