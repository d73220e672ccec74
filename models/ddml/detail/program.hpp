#pragma once

#include <exadevs/ddml/detail/document.hpp>
#include <exadevs/ddml/detail/domain.hpp>
#include <exadevs/ddml/detail/expression.hpp>
#include <exadevs/ddml/detail/native.hpp>

#include <deque>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A model file and its includes, with names resolved and expressions compiled. Every part points
// back to the document, and refers to the other parts of its type by position.
namespace exadevs::ddml {

using Index = std::uint32_t;
inline constexpr Index none = std::numeric_limits<Index>::max();

struct Port {
  std::string name;
  Position where;
  /// What errors call it.
  std::string title;
  Domain domain = {};
};

/// A parameter, or a state variable.
struct Slot : Port {
  Expression initial = {};
  /// The initial value as it is written.
  const Node* written = nullptr;
  std::string help = {};
};

struct Assignment {
  Index slot;
  Expression value;
};

struct Send {
  Index port;
  Expression value = {};
  /// The value is a list, and each item is a message.
  bool each = false;
  /// The receiver, for an addressed coupling.
  std::optional<Expression> element = {};
};

struct Rule {
  const Node* node;
  /// `none` takes messages from every port.
  Index port = none;
  std::optional<Expression> condition = {};
  std::vector<Send> sends = {};
  std::optional<Expression> halt = {};
  std::vector<Assignment> assignments = {};
  Index to = none;
};

/// A state, or a cluster of states. It holds what is written in it, not what it inherits.
struct State {
  std::string name;
  Position where;
  const Node* node;
  Index parent = none;
  /// Where entering it leads: a state is its own, and a cluster's is that of its initial state.
  Index leaf = none;
  /// The name as a value.
  Value label = {};
  std::optional<Expression> lasts = {};
  std::optional<Expression> invariant = {};
  std::vector<Assignment> entry = {};
  std::vector<Rule> internal = {};
  std::vector<Rule> external = {};
  std::vector<Rule> confluent = {};

  // These three take the clusters around it into account.
  /// The state whose `lasts` applies, if any does.
  Index timer = none;
  bool has_entry = false;
  bool has_invariant = false;
};

struct Report {
  enum class Mode { own, sum, min, max };

  std::string name;
  Mode mode = Mode::own;
  Expression value = {};
  /// What the value can be, so that all atomic models give a total in one form.
  Kinds kinds = kind::any;
};

/// What an atomic type does.
struct Behaviour {
  std::vector<Slot> variables;
  /// The first is the type itself, as the cluster of all its states. A cluster precedes its states.
  std::vector<State> states;
  std::vector<Report> reports;
  /// What a real `lasts` is rounded to.
  std::optional<Time> resolution;
  /// What any of its expressions uses.
  Uses uses = 0;
  bool halts = false;

  /// The first rule of a kind that `accept` takes: the state's own, then its clusters', inmost
  /// first.
  template <class Accept>
  const Rule* find_rule(Index state, std::vector<Rule> State::*rules, Accept accept) const {
    for (; state != none; state = states[state].parent) {
      for (const Rule& rule : states[state].*rules) {
        if (accept(rule)) return &rule;
      }
    }
    return nullptr;
  }
};

struct Type;

struct Component {
  std::string name;
  Position where;
  /// Null only in a program with errors.
  const Type* type = nullptr;
  /// Of an array.
  std::optional<Expression> size = {};
  std::vector<Assignment> arguments = {};
};

/// One end of a coupling.
struct End {
  enum class Form { whole, element, slice, addressed };

  Position where;
  /// `none` is the coupled model itself.
  Index component = none;
  Index port = none;
  Form form = Form::whole;
  std::optional<Expression> first = {};
  std::optional<Expression> last = {};

  /// name[index] repeats the coupling for every element of that array.
  bool ranges() const { return form == Form::element && first->op == Op::index; }
};

struct Coupling {
  End from;
  End to;
  std::optional<Expression> delay = {};
  std::optional<Expression> condition = {};
};

/// Whom classic semantics selects when exactly these components are imminent.
struct SelectFlag {
  std::vector<std::string> among;
  std::string chosen;
};

/// What a coupled type consists of.
struct Structure {
  std::vector<Component> components;
  std::vector<Coupling> couplings;
  std::vector<std::string> priority;
  std::vector<SelectFlag> flags;
  /// That of its file, for its native components.
  std::optional<Time> resolution;
};

/// A type that is written in C++. Each component has its own copy, as the ports may differ.
struct Native {
  NativeType definition;
  /// By the position of the parameter.
  std::map<Index, Expression> formulas = {};
  std::deque<Node> defaults = {};
  std::optional<Time> resolution = {};
};

struct Type {
  std::string name;
  Position where;
  const Node* node;
  std::string help = {};
  std::vector<Slot> parameters = {};
  std::vector<Port> inputs = {};
  std::vector<Port> outputs = {};
  std::variant<Behaviour, Structure, Native> body = {};
  /// False if an error left a part of it out, so that a lack of something proves nothing.
  bool is_complete = true;

  const Behaviour* behaviour() const { return std::get_if<Behaviour>(&body); }
  const Structure* structure() const { return std::get_if<Structure>(&body); }
  const Native* native() const { return std::get_if<Native>(&body); }

  /// For a coupled type.
  const Port& source(const End& end) const {
    return (end.component == none ? inputs : owner(end).outputs)[end.port];
  }
  const Port& destination(const End& end) const {
    return (end.component == none ? outputs : owner(end).inputs)[end.port];
  }
  const Type& owner(const End& end) const { return *structure()->components[end.component].type; }
};

struct Program {
  /// The file itself comes first.
  std::deque<Document> documents;
  std::deque<Function> functions;
  std::deque<Type> types;
  std::deque<Type> natives;
  /// Null in a library of types, which cannot run.
  const Type* main = nullptr;
  Time until = Time::infinity();
};

}  // namespace exadevs::ddml
