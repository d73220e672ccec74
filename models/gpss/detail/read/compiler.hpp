#pragma once

#include <exadevs/gpss/detail/read/builder.hpp>

namespace exadevs::gpss {

/// Turns statements into a program. What is wrong goes to the findings.
class Compiler {
 public:
  /// `arguments`, if given, set the named constants.
  Compiler(const Listing& listing, const Options& options, const Arguments* arguments,
           Folder& folder, Findings& findings, Program& program)
      : listing_(listing),
        options_(options),
        arguments_(arguments),
        folder_(folder),
        findings_(findings),
        program_(program),
        builder_(program, findings) {}

  /// Returns the named constants.
  std::vector<Parameter> compile();

 private:
  using Fields = std::vector<Field>;

  /// A DO or an IF that has yet to end.
  struct Nest {
    const Statement* opener;
    /// The jump that is taken when its condition fails.
    Id test;
    std::vector<Id> exits = {};
    Id counter = none;
    Id step = none;
  };

  // compiler.cpp
  std::vector<const Statement*> in_order_of_effect() const;
  void declare(const Statement& statement);
  void declare_constant(const Statement& statement);
  void declare_globals(const Statement& statement);
  void translate(const Statement& statement);
  void settle_starts();
  bool is_block(const Statement& statement) const;
  Instruction blank(const Statement& statement) const;
  Instruction& emit(Instruction instruction);
  Id tunable(const std::string& name, const Field& value, const Statement& statement);

  // operands.cpp
  Fields operands_of(const Statement& statement, const Field& rest);
  bool is_comment(const Statement& statement, const Field& rest);
  void read_operands(Instruction& instruction, std::string_view form, const Fields& fields);
  Id read_operand(char type, const Field& field);
  Id open_expression(const Statement& statement, Arithmetic arithmetic);
  void take_ranges(Field& field, std::vector<Item>& loops);
  Instruction repeated(Instruction instruction, const std::vector<Item>& loops);
  std::optional<Width> width_in(const Field& field, Kind kind) const;

  // blocks.cpp
  Instruction block(const Statement& statement);
  Field read_mode(Instruction& block, const Statement& statement, const AttributeName*& condition);
  void read_time(Instruction& block, Fields fields);
  void read_transfer(Instruction& block, Fields fields);
  void read_assignment(Instruction& block, Fields fields);
  void read_search(Instruction& block, Fields fields, const AttributeName* condition);
  void drop_parameter_counts(Fields& fields, std::size_t kept);

  // commands.cpp
  void command(const Statement& statement);
  bool read_shared(Instruction& instruction, const Statement& statement);
  void read_let(Instruction& instruction, const Field& text, const Statement& statement);
  void read_flow(const Statement& statement);
  Id command_labelled(const Field& label);
  std::vector<Id> attribute_range(const Field& field);
  void read_initial(const Statement& statement);
  void read_reset(Instruction& instruction, const Statement& statement);

  // definitions.cpp
  void define(const Statement& statement);
  void read_storages(const Statement& statement);
  void read_table(Instruction& instruction, Fields fields);
  void read_function(Instruction& instruction, const Statement& statement);

  // input_output.cpp
  void declare_file(const Statement& statement);
  Id file_at(const Field& name);
  Id file_labelled(const Field& label);
  void use_file(Id file, bool writes, const text::Place& place);
  std::vector<Item> read_items(const Field& list, bool are_targets, unsigned depth = 0);
  void read_input_output(Instruction& instruction, const Statement& statement);
  void read_open(Instruction& instruction, Fields fields);

  const Listing& listing_;
  const Options& options_;
  const Arguments* arguments_;
  Folder& folder_;
  Findings& findings_;
  Program& program_;
  Builder builder_;

  std::vector<Parameter> constants_;
  std::set<std::string> constant_names_;
  /// Where each block stands; a later one with the same label replaces it there.
  std::map<const Statement*, Id> positions_;
  std::map<std::string, int> equates_;
  std::map<std::string, Id> files_;
  std::vector<Nest> nests_;
  std::map<std::string, Id> command_labels_;
  /// Constants that are to hold the position of a labelled command.
  std::vector<std::pair<Id, Field>> command_mentions_;
};

/// The kind of entity that a definition's label names.
Kind kind_defined_by(const Keyword& keyword);

}  // namespace exadevs::gpss
