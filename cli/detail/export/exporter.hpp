#pragma once

#include <exadevs/cli/detail/export/code.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <deque>

namespace exadevs::detail::cpp {

/// What the names of an expression are in C++, at one place in the program.
struct Scope {
  /// The owner of the parameters and the variables.
  const ddml::Type* type = nullptr;
  std::vector<Code> arguments = {};
  /// `value`, `now` and the language's other names.
  std::map<ddml::Op, Code> words = {};
  std::string random = "random";
  /// The states as enumerators, where the member `state` can be read.
  std::map<std::string, std::string> states = {};
};

/// What the parts of the writer share.
class Exporter {
 public:
  explicit Exporter(const ddml::Program& program);

  Code expression(const ddml::Expression& expression, const Scope& scope);
  Code condition(const ddml::Expression& expression, const Scope& scope) {
    return converted(this->expression(expression, scope), {Sort::boolean});
  }
  /// The value as it is stored in, or sent on, something that has a domain.
  Code stored(const Code& value, const ddml::Port& target);

  /// The identifier of a type, a function, a parameter or a variable; for a port, what follows
  /// `ports.`.
  const std::string& name(const void* part) const { return names_.at(part); }
  /// For local names in a type's functions, or with null in the file's.
  Names names_in(const ddml::Type* type) const { return scopes_.at(type); }

  /// A struct of the type's ports.
  std::string ports(const ddml::Type& type, const std::string& name, bool is_top);
  /// The type's parameters, as members with their defaults.
  std::string parameters(const ddml::Type& type);
  /// The functions that have been called so far and read the type's members.
  std::string member_functions(const ddml::Type& type);
  /// The others. The next call of any function counts as its first.
  std::string free_functions();

  /// C++ has no exact form for some products of irrational numbers, where a file gets a real.
  bool has_irrationals() const { return has_irrationals_; }
  void note_irrationals();

  Sorts sorts;
  /// Those that a coupling begins or ends at.
  std::set<const ddml::Port*> coupled_ports;
  /// What the program does not check, though the file does.
  Lines warnings;

 private:
  struct Needs {
    std::set<ddml::Op> words;
    bool is_member = false;
  };

  void name_members(const ddml::Type& type);
  Code name_of(const ddml::Expression& name, const Scope& scope);
  Code operation(const ddml::Expression& expression, const std::vector<Code>& operands,
                 const Scope& scope);
  Code call_of(const ddml::Function& function, const std::vector<Code>& operands,
               const Scope& scope);
  const Needs& needs_of(const ddml::Function& function);
  void define(const ddml::Function& function, const ddml::Type* type);

  std::map<const void*, std::string> names_;
  std::map<const ddml::Type*, Names> scopes_;
  std::map<const ddml::Function*, Needs> needs_;
  std::set<const ddml::Function*> called_;
  std::deque<const ddml::Function*> undefined_;
  std::string members_;
  std::string declarations_;
  std::string definitions_;
  bool has_irrationals_ = false;
};

/// A function of the language, with its arguments in C++ already.
Code builtin_call(Exporter& exporter, const ddml::Builtin& builtin,
                  const std::vector<Code>& arguments, const std::string& random);

/// A domain for the program to read, as a C++ string.
std::string domain_text(const ddml::Domain& domain);

/// The statements that give a variable a value.
std::string assignment(Exporter& exporter, const ddml::Expression& value, const ddml::Slot& slot,
                       const Scope& scope);

// Each of these gives a struct.
std::string atomic_type(Exporter& exporter, const ddml::Type& type);
std::string coupled_type(Exporter& exporter, const ddml::Type& type, bool is_top);

/// The expression that makes a building block in a coupled type. Throws a Fault if none does.
std::string block(Exporter& exporter, const ddml::Component& component, const Scope& scope);
/// What follows `handle->`.
std::string block_port(const ddml::Type& block, const ddml::Port& port);

struct Exported {
  std::string program;
  Lines warnings;
};

/// Throws an InputError that names what cannot be exported.
Exported export_program(const ddml::Program& program, const std::string& file_name);

}  // namespace exadevs::detail::cpp
