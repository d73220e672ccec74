#pragma once

#include <exadevs/gpss/detail/number.hpp>
#include <exadevs/text/error.hpp>

#include <array>
#include <map>
#include <optional>
#include <vector>

// A program as it is after reading. Nothing here changes during a run.
namespace exadevs::gpss {

enum class Dialect : std::uint8_t { h, world, v };
inline constexpr std::array<const char*, 3> dialect_names{"h", "world", "v"};

/// The classes of things that have names or numbers.
enum class Kind : std::uint8_t {
  block,
  facility,
  storage,
  queue,
  chain,
  logic,
  savevalue,
  matrix,
  table,
  function,
  variable,
  boolean,
  group,
  parameter,
  stream,
  global,  ///< an ampervariable, or a name whose EQU is not a constant
  system,  ///< the clock, and what else has no number
};
inline constexpr std::size_t kind_count = static_cast<std::size_t>(Kind::system) + 1;

template <class T>
struct ByKind {
  std::array<T, kind_count> all;

  T& operator[](Kind kind) { return all[static_cast<std::size_t>(kind)]; }
  const T& operator[](Kind kind) const { return all[static_cast<std::size_t>(kind)]; }
};

/// Such as "user chain".
std::string noun_of(Kind kind);

/// Outside GPSS World, parameters, savevalues and matrices of each width are numbered apart.
enum class Width : std::uint8_t { full, half, byte, real };

/// What identifies an entity within its kind.
struct Key {
  std::int64_t number = 0;
  Width width = Width::full;

  auto operator<=>(const Key&) const = default;
};

/// The standard numerical and logical attributes. What one means depends on the kind.
enum class Attribute : std::uint8_t {
  value,
  current,
  entries,
  maximum,
  average,
  average_time,
  average_nonzero_time,
  zero_entries,
  utilisation,
  deviation,
  weighted_entries,
  weighted_average,
  weighted_deviation,
  remaining,
  empty,
  full,
  available,
  seizable,
  preempted,
  matching,
  since,
  per_mille,
  absolute_clock,
  relative_clock,
  termination_count,
  transit_time,
  priority,
  transaction,
  family,
};

enum class Op : std::uint8_t {
  constant,
  name,       ///< only while reading; `slot` is the symbol
  entity,     ///< the one of this kind that its operand numbers
  attribute,  ///< of its first operand, an entity; a matrix or an array adds subscripts
  draw,       ///< `slot` is the distribution
  function,   ///< `slot` is the mathematical function
  call,       ///< `slot` is the procedure
  join,
  add,
  subtract,
  multiply,
  divide,
  divide_by_type,  ///< truncates if both are integers
  divide_whole,
  modulo,
  power,
  negate,
  truncate,
  absolute,
  equal,
  unequal,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  both,
  either,
  opposite,
};

/// A part of an expression.
struct Node {
  Op op = Op::constant;
  Kind kind = Kind::system;
  Width width = Width::full;
  Attribute attribute = Attribute::value;
  /// Of an entity that is known before the run, its place among those of its kind.
  Id slot = none;
  Number value = {};
  std::vector<Id> operands = {};
};

enum class Verb : std::uint8_t {
  // clang-format off
  nothing, generate, terminate, advance, priority, buffer, let, mark, index, loop,
  test, gate, transfer, select, count, displace,
  seize, release, preempt, favail, funavail, enter, leave, savail, sunavail, logic,
  queue, depart, tabulate, link, unlink,
  split, assemble, gather, match, adopt, join, remove, examine, scan, alter,
  put, get, open, close, write, read, rmult, call, execute, repeat, report, reset,
  // These are never blocks.
  start, clear, end, jump, storage, table, qtable, matrix, fill, define, replace,
  // clang-format on
};

/// A keyword in the place of an operand.
enum class Word : std::uint8_t {
  // clang-format off
  absent, all, back, both, bu, co, fifo, fn, ia, lifo, max, min, now, np, off, on, p, pick, pr, re,
  rt, sbr, sim, set, reset, invert, plus, minus, modifier, difference
  // clang-format on
};

/// A value in the list of a PUTPIC or a GETLIST, or a loop over several, or over a range.
struct Item {
  /// The value, or the loop's variable.
  Id node = none;
  std::array<Id, 3> first_last_step{none, none, none};
  std::vector<Item> body = {};
};

/// The times from `least` to `least + width`, all equally likely.
struct Spread {
  double least = 0;
  double width = 0;
};

/// A block or a control statement.
struct Instruction {
  static constexpr std::size_t max_operands = 8;

  Verb verb = Verb::nothing;
  /// A transaction may have to wait before it.
  bool may_refuse = false;
  /// The comparison that follows the name, as in TEST GE, or else Op::constant.
  Op relation = Op::constant;
  /// Any other word that follows the name, or the sign after the first operand.
  Word mode = Word::absent;
  /// Nodes, from A on.
  std::array<Id, max_operands> operands{none, none, none, none, none, none, none, none};
  std::array<Word, max_operands> words{};
  /// The file, the function, the control statement or the step that it refers to.
  Id target = none;
  /// The time of a GENERATE or an ADVANCE whose operands are constants.
  std::optional<Time> delay = {};
  std::optional<Spread> spread = {};
  std::vector<Item> items = {};
  std::string picture = {};

  std::string name = {};
  std::string label = {};
  text::Place place = {};

  bool has(std::size_t operand) const { return operands[operand] != none; }
  /// In a component, these take and send messages under their labels.
  bool is_input() const {
    return verb == Verb::generate && !label.empty() && !has(0) && !has(1) && !has(2) && !has(3);
  }
  bool is_output() const { return verb == Verb::terminate && !label.empty(); }
};

/// The operands by their letters.
enum : std::size_t { A, B, C, D, E, F, G, H };

struct Function {
  enum class Shape : std::uint8_t { continuous, discrete, list };

  Shape shape = Shape::discrete;
  Id argument = none;
  std::vector<Number> xs = {};
  std::vector<double> bounds = {};
  std::vector<Id> ys = {};
};

/// One in GPSS World's PLUS.
struct Procedure {
  Id first_step = none;
  Id arguments = 0;
  /// The places of its arguments, and then of its temporaries, among the values of all globals.
  std::vector<Id> locals = {};
};

struct Global {
  enum class Type : std::uint8_t { integer, real, text, local };

  std::string name;
  Type type = Type::real;
  /// Its first place among the values of all globals.
  Id offset = 0;
  Id size = 1;
};

struct File {
  /// Empty for the terminal.
  std::string path = {};
  bool is_read = false;
  bool is_written = false;
  bool appends = false;
  /// What it held before the run, if the program reads it and it exists.
  std::optional<std::string> contents = {};
};

/// The entities of a kind that the text mentions; a run may compute the numbers of more.
struct Directory {
  std::map<Key, Id> slots;
  std::vector<Key> keys;
  std::map<std::int64_t, std::string> names;
};

struct Program {
  Dialect dialect = Dialect::world;
  std::string dialect_reason;
  std::vector<Node> nodes;
  /// Those after the first `block_count` replace others between runs.
  std::vector<Instruction> blocks;
  Id block_count = 0;
  std::vector<Instruction> commands;
  /// The statements of procedures, and what is repeated over a range.
  std::vector<Instruction> steps;
  std::vector<Procedure> procedures;
  std::vector<Function> functions;
  std::vector<Global> globals;
  std::vector<std::string> texts;
  /// The first is the terminal.
  std::vector<File> files{File()};
  ByKind<Directory> directories;
  /// Something reads N or W, so transactions may be waiting for them to change.
  bool reads_blocks = false;
  bool preempts = false;
  /// It is a component, so transactions may come from outside.
  bool is_open = false;
  /// The parameter that carries a component's messages.
  Id port_parameter = none;
};

}  // namespace exadevs::gpss
