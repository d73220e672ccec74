#pragma once

#include <exadevs/gpss/detail/read/builder.hpp>

namespace exadevs::gpss {

/// Compiles the PLUS procedures that a program calls. Those that only serve an experiment are left.
class ProcedureCompiler {
 public:
  explicit ProcedureCompiler(Builder& builder) : builder_(builder) {}

  /// Makes known their names, and the variables that they set, before any expression is read.
  void declare(const Listing& listing);
  void compile();

 private:
  struct Source {
    const std::vector<Field>* clauses;
    /// The arguments come first.
    std::vector<std::string> locals = {};
  };

  void declare_one(const std::vector<Field>& clauses);
  void compile_one(const Source& source, Procedure& procedure);
  const Field& take();
  bool take_if(std::string_view word);
  void statement(unsigned depth);
  void branch_or_loop(const Field& clause, unsigned depth);
  void simple_statement(const Field& clause);
  Id emit(Verb verb, const Field& clause, Id a = none, Id b = none);
  void land(Id jump);

  Builder& builder_;
  std::vector<Source> sources_;

  // Of the one under way.
  const std::vector<Field>* clauses_ = nullptr;
  std::size_t next_ = 0;
  std::string name_;
  std::map<std::string, Id> labels_;
  std::vector<std::pair<Id, Field>> gotos_;
};

}  // namespace exadevs::gpss
