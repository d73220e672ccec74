#pragma once

#include <exadevs/ddml/detail/document.hpp>
#include <exadevs/ddml/detail/expression.hpp>

#include <map>
#include <string>
#include <string_view>

namespace exadevs::ddml {

/// The names that an expression can see. They hide those of the scopes around them, and the
/// language's own.
struct Scope {
  struct Binding {
    Op op;
    std::uint32_t slot = 0;
  };

  const Scope* outer = nullptr;
  std::map<std::string, Binding, std::less<>> names = {};
  std::map<std::string, const Function*, std::less<>> functions = {};
};

/// Compiles a scalar, or a sequence as a list of expressions. It may depend only on what is
/// `allowed`, and on the scope's variables. Throws Fault.
Expression compile(const Node& node, const Scope& scope, Uses allowed);

/// Compiles the expression that starts at `offset` in a scalar, and moves `offset` behind it.
Expression compile_part(const Node& node, std::size_t& offset, const Scope& scope, Uses allowed);

/// Lets the value of an assignment to a variable reuse that variable's list.
void take_last_use(Expression& value, std::uint32_t variable);

/// Whether an expression can refer to it.
bool is_name(std::string_view text);

}  // namespace exadevs::ddml
