#pragma once

#include <exadevs/ddml/detail/findings.hpp>
#include <exadevs/ddml/detail/program.hpp>

namespace exadevs::ddml::detail {

/// Works out which kinds of value expressions can have. It may name too many, never too few.
class Inference {
 public:
  /// For the functions of a file.
  Inference() = default;
  explicit Inference(const Type& type);

  /// `message` is the domain of `value`. With `findings`, it reports operations that are sure to
  /// fail.
  Kinds kinds(const Expression& expression, const Domain& message = {},
              Findings* findings = nullptr) const;

  /// The domain of the port of an external or confluent rule.
  const Domain& message_of(const Rule& rule) const;
  /// The declared domain of an expression that is just a name, or else null.
  const Domain* declared(const Expression& expression, const Domain& message) const;

 private:
  bool widen(const std::vector<Assignment>& assignments, const Domain& message);
  bool widen(Index variable, const Expression& value, const Domain& message);
  Kinds of_name(const Expression& name, const Domain& message) const;
  void check_equality(const Expression& comparison, const Domain& message,
                      Findings& findings) const;

  const Type* type_ = nullptr;
  std::vector<Kinds> variables_;
};

}  // namespace exadevs::ddml::detail
