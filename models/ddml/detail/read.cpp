#include <exadevs/ddml/detail/limits.hpp>
#include <exadevs/ddml/detail/read.hpp>
#include <exadevs/ddml/detail/reading.hpp>
#include <exadevs/time/irrational.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace exadevs::ddml {
namespace {

namespace fs = std::filesystem;
using detail::one_or_many;
using detail::scalar;

constexpr int format_version = 1;

void check_version(const Node& root) {
  const Node* version = root.find("exadevs");
  if (version == nullptr) {
    throw Fault(root.where,
                fmt::format("this is not a model file: the key 'exadevs' is missing. Begin "
                            "it with 'exadevs: {}'.",
                            format_version));
  }
  std::optional<Time> number;
  try {
    number = Time::parse(version->text);
  } catch (const TimeError&) {
    number = 0;
  }
  if (*number == format_version) return;
  throw Fault(
      version->where,
      *number > format_version && number->is_integer()
          ? fmt::format("the file has format version {}, and this program reads version {}. "
                        "Use a newer exadevs.",
                        number->to_string(), format_version)
          : fmt::format("{} is not a format version. Write 'exadevs: {}'.", quote(version->text),
                        format_version));
}

class ProgramReader {
 public:
  ProgramReader(const OpenFile& open, Program& program, Findings& findings, const Library& library)
      : open_(open), program_(program), findings_(findings), reading_{program, findings, library} {}

  void read(const std::string& path) {
    // Without all of its files, most names would be unknown.
    if (!findings_.attempt([&] { load(path, open_(path)); })) return;
    for (const Document& file : program_.documents) define_constants(file.root());
    std::vector<const Node*> functions;
    for (const Document& file : program_.documents)
      functions.push_back(file.root().find("functions"));
    reading_.functions(functions, reading_.global);
    for (const Document& file : program_.documents) declare_types(file.root());
    for (Type& type : program_.types) completing(type, [&] { define(type); });
    for (const Type& type : program_.types)
      findings_.attempt([&] { measure_depth(type, type.where, 0); });
    findings_.attempt([&] { read_main(program_.documents.front().root()); });
  }

 private:
  static fs::path identity(const fs::path& path) {
    std::error_code failed;
    const fs::path canonical = fs::weakly_canonical(path, failed);
    return failed ? path : canonical;
  }

  void load(const fs::path& path, std::string text) {
    const Node& root =
        program_.documents.emplace_back(Source{path.string(), std::move(text)}).root();
    check_version(root);
    reading_.check_keys(root, "the file",
                        {"exadevs", "main", "types", "include", "constants", "functions",
                         "resolution", "until", "layout", "$schema"});
    loaded_.insert(identity(path));
    including_.push_back(path);
    for (const Node* name : one_or_many(root.find("include")))
      include((path.parent_path() / scalar(*name, "the name of a file")), name->where);
    including_.pop_back();
  }

  void include(const fs::path& path, const Position& where) {
    const fs::path wanted = identity(path);
    std::string cycle;
    for (const fs::path& file : including_) {
      if (!cycle.empty() || identity(file) == wanted) cycle += file.filename().string() + " -> ";
    }
    if (!cycle.empty()) {
      throw Fault(
          where,
          fmt::format("the includes form a cycle: {}{}. Move what they share to another file.",
                      cycle, path.filename().string()));
    }
    if (loaded_.contains(wanted)) return;
    if (including_.size() > limits::include_depth || loaded_.size() >= limits::files) {
      throw Fault(
          where,
          fmt::format("includes may be nested at most {} deep, in at most {} files. Join some.",
                      limits::include_depth, limits::files));
    }
    std::string text;
    try {
      // A pipe or a device could keep the reader waiting for ever.
      if (std::error_code ignored; fs::is_other(path, ignored))
        throw InputError({path.string()}, "it is not a regular file.");
      text = open_(path.string());
    } catch (const InputError& error) {
      throw Fault(where,
                  fmt::format("cannot include {} (a path starts from the folder of this file)",
                              error.what()));
    }
    load(path, std::move(text));
  }

  void define_constants(const Node& root) {
    reading_.each_entry(
        root.find("constants"), "digits by name", [&](const Node& key, const Node& digits) {
          const std::string& text = scalar(digits, "the constant's digits");
          if (constants_.try_emplace(key.text, text).first->second != text)
            throw Fault(key.where, "another file gives this constant other digits. Rename one.");
          try {
            define_constant(key.text, text);
          } catch (const TimeError& error) {
            throw Fault(key.where, error.what());
          }
        });
  }

  template <class Action>
  void completing(Type& type, Action action) {
    const std::size_t before = findings_.errors();
    findings_.attempt(action);
    type.is_complete = type.is_complete && findings_.errors() == before;
  }

  void declare_types(const Node& root) {
    std::optional<Time> resolution;
    if (const Node* node = root.find("resolution"))
      findings_.attempt([&] { resolution = detail::read_resolution(*node); });
    reading_.each_entry(
        root.find("types"), "types by name", [&](const Node& key, const Node& node) {
          if (const Index other = reading_.types.find(key.text); other != none) {
            const text::Place first = program_.types[other].where.place();
            throw Fault(key.where, fmt::format("the type {} is also defined at {}:{}. Rename one.",
                                               quote(key.text), first.file, first.line));
          }
          reading_.types.add(key.text);
          Type& type = program_.types.emplace_back(Type{key.text, key.where, &node});
          std::get<Behaviour>(type.body).resolution = resolution;
          completing(type, [&] { declare(type); });
        });
  }

  /// Reads what other types see of this one.
  void declare(Type& type) {
    const Node& node = *type.node;
    std::vector<std::string> keys{"help",      "parameters", "inputs", "outputs",
                                  "functions", "components", "states"};
    if (node.find("components") != nullptr) {
      const std::optional<Time> resolution = type.behaviour()->resolution;
      type.body.emplace<Structure>().resolution = resolution;
      keys.insert(keys.end(), {"couplings", "select"});
    } else {
      keys.insert(keys.end(),
                  {"variables", "initial", "external", "invariant", "resolution", "report"});
    }
    reading_.check_keys(node, type.structure() != nullptr ? "a coupled type" : "an atomic type",
                        keys);
    if (const Node* help = node.find("help")) type.help = help->text;
    Scope scope{&reading_.global};
    type.parameters =
        reading_.slots(node.find("parameters"), type, Op::parameter, scope, use::parameters);
    type.inputs = read_ports(node.find("inputs"), "input", type);
    type.outputs = read_ports(node.find("outputs"), "output", type);
  }

  std::vector<Port> read_ports(const Node* node, std::string_view sort, const Type& type) {
    std::vector<Port> ports;
    detail::Names names;
    const auto add = [&](const Node& name, Domain domain) {
      if (!names.add(detail::label(name)))
        throw Fault(name.where,
                    fmt::format("two {}s are called {}. Rename one.", sort, quote(name.text)));
      ports.push_back({name.text, name.where,
                       fmt::format("the {} {} of {}", sort, quote(name.text), type.name),
                       std::move(domain)});
    };
    for (const Node* item : one_or_many(node)) {
      if (item->kind == Node::Kind::scalar) {
        findings_.attempt([&] { add(*item, {}); });
        continue;
      }
      reading_.each_entry(
          item, "ports such as {name: integer}",
          [&](const Node& name, const Node& domain) { add(name, reading_.domain(domain)); });
    }
    return ports;
  }

  void define(Type& type) {
    if ((type.node->find("states") == nullptr) == (type.structure() == nullptr)) {
      throw Fault(
          type.where,
          fmt::format("the type {} must have either 'states' or 'components'. {}", quote(type.name),
                      type.structure() != nullptr ? "Split it in two." : "Add one of them."));
    }
    if (auto* structure = std::get_if<Structure>(&type.body))
      return read_structure(type, *structure, reading_);
    read_behaviour(type, std::get<Behaviour>(type.body), reading_);
  }

  /// The levels of coupled models in a type that is `above` levels down.
  std::size_t measure_depth(const Type& type, const Position& where, std::size_t above) {
    if (type.structure() == nullptr) return 0;
    const auto [known, is_new] = depths_.try_emplace(&type);
    if (!is_new && !known->second) {
      throw Fault(where, fmt::format("the type {} contains itself. Use an array for what repeats.",
                                     quote(type.name)));
    }
    const bool is_too_deep = above + known->second.value_or(1) > limits::model_depth;
    if (is_new) {
      std::size_t below = 0;
      for (const Component& component : type.structure()->components) {
        if (component.type == nullptr || is_too_deep) continue;
        findings_.attempt([&] {
          below = std::max(below, measure_depth(*component.type, component.where, above + 1));
        });
      }
      known->second = below + 1;
    }
    if (is_too_deep) {
      throw Fault(where, fmt::format("coupled models may be nested at most {} deep. Flatten some.",
                                     limits::model_depth));
    }
    return *known->second;
  }

  void read_main(const Node& root) {
    if (const Node* until = root.find("until")) program_.until = detail::read_time(*until);
    if (const Node* main = root.find("main")) {
      program_.main = &program_.types[reading_.types.get(
          scalar(*main, "the name of a type"), main->where, "type", "Define it under 'types'.")];
    } else if (program_.types.size() == 1) {
      program_.main = &program_.types.front();
    }
  }

  const OpenFile& open_;
  Program& program_;
  Findings& findings_;
  detail::Reading reading_;
  std::set<fs::path> loaded_;
  std::map<std::string, std::string> constants_;
  std::vector<fs::path> including_;
  /// Empty while a type is being measured.
  std::map<const Type*, std::optional<std::size_t>> depths_;
};

}  // namespace

void read_program(const std::string& path, const OpenFile& open, Program& program,
                  Findings& findings, const Library& library) {
  ProgramReader(open, program, findings, library).read(path);
}

}  // namespace exadevs::ddml
