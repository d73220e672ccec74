#include <exadevs/gpss/detail/run/engine.hpp>

#include <utility>

namespace exadevs::gpss {

/// Locals have fixed places, so a call keeps the values that an outer call had there.
Number Engine::call(const Node& node) {
  const Procedure& procedure = program_.procedures[node.slot];
  if (self_ != none) reads_anything_of_self();
  std::vector<Number> kept(procedure.locals.size());
  for (std::size_t i = 0; i < node.operands.size(); ++i) kept[i] = value(node.operands[i]);
  const auto swap_locals = [&] {
    for (std::size_t i = 0; i < kept.size(); ++i)
      std::swap(kept[i], state_.entities.globals[procedure.locals[i]]);
  };
  swap_locals();
  const Instruction* const caller = step_;
  for (Id next = procedure.first_step; (step_ = &program_.steps[next++])->verb != Verb::end;) {
    count_step();
    if (step_->verb != Verb::jump) {
      execute(*step_);
    } else if (!step_->has(A) || !holds(step_->operands[A])) {
      next = step_->target;
    }
  }
  const Number result = step_->has(A) ? value(step_->operands[A]) : Number();
  step_ = caller;
  swap_locals();
  return result;
}

}  // namespace exadevs::gpss
