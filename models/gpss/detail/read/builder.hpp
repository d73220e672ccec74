#pragma once

#include <exadevs/gpss/detail/read/statements.hpp>

namespace exadevs::gpss {

/// How an expression treats fractions.
enum class Arithmetic : std::uint8_t {
  usual,    ///< the dialect's own: outside GPSS World, a quotient of integers is an integer
  real,     ///< FVARIABLE
  whole,    ///< the VARIABLE of GPSS V, which truncates each term
  logical,  ///< BVARIABLE, where outside GPSS World a relation binds tighter than + and *
};

/// What a name stands for.
struct Symbol {
  std::string name;
  /// The block that it labels.
  Id block = none;
  std::optional<Number> constant = {};
  Id global = none;
  Id procedure = none;
  /// The kinds for which a statement defines it.
  std::set<Kind> definitions = {};
  /// Its number in each kind of entity that it names, once the program is linked.
  std::map<Kind, std::int64_t> numbers = {};
  std::int64_t value = 0;
};

/// Makes the nodes of a program, and then gives its names their numbers.
class Builder {
 public:
  Builder(Program& target, Findings& found) : program(target), findings(found) {}

  bool is_world() const { return program.dialect == Dialect::world; }
  Symbol& symbol(const std::string& name);
  const Symbol* find_symbol(const std::string& name) const;
  std::vector<std::string> names_where(const std::function<bool(const Symbol&)>& suits) const;

  // expression.cpp. Each takes a whole field.
  /// If it is one name without a value, and `is_number` is false, that stands for itself.
  Id expression(const Field& field, bool is_number = true, Arithmetic arithmetic = {});
  /// Reads as far as an expression goes, blanks included, and leaves the rest in `field`.
  Id leading_expression(Field& field, Arithmetic arithmetic);
  Id entity(Kind kind, const Field& field, std::optional<Width> width = Width::full);
  /// A parameter as ASSIGN names it: 3, SIZE, 3PH, (SIZE)PH, SIZE$PH or PR.
  Id parameter(const Field& field, std::optional<Width> width = {});
  /// What can be given a value.
  Id assignable(const Field& field);

  /// From now on the name stands for it.
  Id add_global(const std::string& name, Global::Type type, std::int64_t size = 1);
  Id add(Node node);
  Id constant(const Number& value) { return add({.value = value}); }
  Id text(const std::string& characters);
  Id name(const Field& field);
  Id operation(Op op, std::vector<Id> operands, const text::Place& place);
  Id entity_of(Kind kind, Id number, const text::Place& place,
               std::optional<Width> width = Width::full);
  Id attribute_of(Id entity, Attribute attribute = Attribute::value,
                  std::vector<Id> subscripts = {});
  Id global(Id index, std::vector<Id> subscripts = {});
  std::optional<Number> constant_in(Id node) const;

  /// Takes back all but the first `kept` nodes.
  void forget_nodes(std::size_t kept);
  void link();

  Program& program;
  Findings& findings;
  /// The block being read, which * stands for.
  Id current_block = none;
  /// The widths that GENERATE blocks give their transactions' parameters.
  std::set<Width> parameter_widths;

 private:
  static constexpr std::int64_t first_free_value = 10'000;

  struct Mention {
    Id node;
    text::Place place;
    /// Of a name, that it may stand for itself; of a parameter, that its width is not given.
    bool is_loose = false;
  };

  void number_names();
  void resolve_name(const Mention& mention);
  void settle_widths();
  void give_slots();
  void require_definition(const Mention& mention);

  std::vector<Symbol> symbols_;
  std::map<std::string, Id> symbol_ids_;
  std::vector<Mention> entities_;
  std::map<Id, Mention> names_;
  std::int64_t next_value_ = first_free_value;
};

}  // namespace exadevs::gpss
