#pragma once

#include <exadevs/ddml/detail/source.hpp>
#include <exadevs/ddml/detail/value.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs {
class Random;
}

// The compiled form of expressions: a tree whose names are resolved to slots. Evaluation and
// analysis are each a walk over it.
namespace exadevs::ddml {

/// A set of things that an expression depends on.
using Uses = unsigned;

namespace use {
inline constexpr Uses parameters = 1;
inline constexpr Uses index = 2;
/// The variables, and the name of the state.
inline constexpr Uses state = 4;
inline constexpr Uses now = 8;
/// `value` and `remaining`.
inline constexpr Uses message = 16;
inline constexpr Uses elapsed = 32;
inline constexpr Uses random = 64;
inline constexpr Uses arguments = 128;
}  // namespace use

enum class Op : std::uint8_t {
  // Values that exist already. The first four are `slot` in one of Frame's arrays.
  parameter,
  variable,
  argument,
  message,
  constant,
  /// The last read of a variable that is being assigned: its value moves, so a list is not copied.
  take,
  elapsed,
  remaining,
  now,
  index,
  state,
  /// Stands in for an expression that had an error.
  invalid,

  negate,
  add,
  subtract,
  multiply,
  divide,
  modulo,

  equal,
  unequal,
  less,
  less_equal,
  greater,
  greater_equal,
  logical_not,
  logical_and,
  logical_or,

  choose,
  list,
  builtin,
  call,
};

struct Builtin;
struct Function;

struct Expression {
  Op op = Op::constant;
  std::uint32_t slot = 0;
  std::vector<Expression> operands = {};
  Value constant = {};
  const Builtin* builtin = nullptr;
  const Function* function = nullptr;
  /// These cover the operands too.
  Uses uses = 0;
  std::uint32_t height = 1;
  Position where = {};
};

/// A function that a file defines.
struct Function {
  std::string name;
  std::vector<std::string> arguments;
  Expression body = {};
  /// What a call depends on, through other functions too.
  Uses uses = 0;
};

/// A function of the language.
struct Builtin {
  struct Call {
    /// Of the kinds in `takes`. The function may move from them.
    std::span<Value> arguments;
    Random* random;

    Value& operator[](std::size_t index) const { return arguments[index]; }
  };

  std::string_view name;
  std::size_t least;
  std::size_t most;
  /// The last stands for any further arguments.
  std::array<Kinds, 3> takes;
  /// None means: that of one of the arguments, or of an item if it is a list.
  Kinds gives;
  Value (*apply)(const Call&);
  Uses uses = 0;

  Kinds argument(std::size_t index) const { return takes[std::min(index, takes.size() - 1)]; }
};

std::span<const Builtin> builtins();

}  // namespace exadevs::ddml
