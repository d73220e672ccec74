#pragma once

#include <exadevs/ddml/detail/expression.hpp>

namespace exadevs::ddml {

/// What names stand for during an evaluation. Whatever the expression does not use may be null.
struct Frame {
  const Value* parameters = nullptr;
  Value* variables = nullptr;
  const Value* arguments = nullptr;
  const Value* message = nullptr;
  const Time* elapsed = nullptr;
  const Time* remaining = nullptr;
  const Time* now = nullptr;
  const Value* state = nullptr;
  Random* random = nullptr;
  std::size_t index = 0;
  /// What has been used of the limits on function calls.
  std::uint32_t call_depth = 0;
  std::uint32_t calls = 0;
};

/// The value if it exists already, or else null.
inline const Value* peek(const Expression& expression, const Frame& frame) {
  if (expression.op > Op::constant) return nullptr;
  if (expression.op == Op::constant) return &expression.constant;
  if (expression.op == Op::variable) return frame.variables + expression.slot;
  if (expression.op == Op::parameter) return frame.parameters + expression.slot;
  return expression.op == Op::message ? frame.message : frame.arguments + expression.slot;
}

/// These throw Fault at the operation that failed.
Value evaluate(const Expression& expression, Frame& frame);
bool holds(const Expression& condition, Frame& frame);

}  // namespace exadevs::ddml
