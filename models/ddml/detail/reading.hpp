#pragma once

#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <functional>
#include <map>
#include <span>

// What the readers of the parts of a file share. Functions without a Findings throw Fault.
namespace exadevs::ddml::detail {

/// The entries of a mapping; null is an empty one. `what` says what it should look like.
std::span<const Node::Entry> entries(const Node* node, std::string_view what);
/// The items of a sequence. Any other node is a sequence of one, and null is an empty one.
std::vector<const Node*> one_or_many(const Node* node);
const std::string& scalar(const Node& node, std::string_view what);
/// The name of a port or a component, which a coupling must be able to spell.
const std::string& label(const Node& node);
bool is_label(std::string_view text);
Time read_time(const Node& node);
Time read_resolution(const Node& node);

/// Finds things of one sort by name.
class Names {
 public:
  Names() = default;
  template <class Things>
  explicit Names(const Things& things) {
    for (const auto& thing : things) add(thing.name);
  }

  /// False if it was there already.
  bool add(const std::string& name) { return positions_.emplace(name, count_++).second; }
  Index find(std::string_view name) const;
  /// Throws "unknown `what`", with a suggestion or else `advice`, unless the name is known.
  Index get(std::string_view name, const Position& where, std::string_view what,
            std::string_view advice) const;

 private:
  std::map<std::string, Index, std::less<>> positions_;
  Index count_ = 0;
};

/// The state of reading one program.
struct Reading {
  Program& program;
  Findings& findings;
  const Library& library;
  /// The functions of all files.
  Scope global = {};
  Names types = {};

  /// Reports each key of a mapping that is not `known`.
  void check_keys(const Node& node, std::string_view what, const std::vector<std::string>& known);
  /// Reports an error and gives Op::invalid rather than throwing.
  Expression expression(const Node& node, const Scope& scope, Uses allowed);
  Domain domain(const Node& node);

  /// Calls `read` with each entry of a mapping, or of a list of mappings, whatever the others do.
  void each_entry(const Node* node, std::string_view what,
                  const std::function<void(const Node& key, const Node& value)>& read);

  /// Reads parameters or variables, and adds them to `scope`, each after its own initial value.
  std::vector<Slot> slots(const Node* node, const Type& owner, Op op, Scope& scope, Uses allowed);
  /// Adds the functions of these mappings to `scope`, where they can call one another.
  void functions(const std::vector<const Node*>& nodes, Scope& scope);
};

/// The parameters of a type, inside the global scope.
Scope parameter_scope(const Type& type, const Reading& reading);

void read_behaviour(Type& type, Behaviour& behaviour, Reading& reading);
void read_structure(Type& type, Structure& structure, Reading& reading);
/// Gives a component its type and its arguments, whose mapping may be null.
void read_native(const NativeType& definition, Component& component, const Node* arguments,
                 const Scope& scope, const std::optional<Time>& resolution, Reading& reading);

}  // namespace exadevs::ddml::detail
