#pragma once

#include <exadevs/ddml/detail/value.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace exadevs::ddml {

/// The values that a port, a variable or a parameter allows.
struct Domain {
  Kinds kinds = kind::any;
  /// If there are any, no others are allowed.
  std::vector<Value> values = {};

  /// integer, number, real, boolean, text, list or any.
  static std::optional<Domain> named(std::string_view name);
  static std::vector<std::string> names();

  /// The domain `real` takes exact numbers too, and makes reals of them.
  bool converts() const { return kinds == kind::real; }
  Kinds accepted() const { return converts() ? kind::numeric : kinds; }

  /// A quick test that most values pass: the value is allowed, and needs no conversion.
  bool plainly_contains(const Value& value) const { return values.empty() && value.is(kinds); }
  bool contains(const Value& value) const;
  bool includes(const Domain& other) const;
  bool takes_some_of(const Domain& other) const;

  /// The value as the domain holds it. Throws ValueError, which calls the domain's owner `what`.
  Value admit(const Value& value, const std::string& what) const;
  std::string refusal(const Value& value, const std::string& what) const;
  std::string to_string() const;
};

}  // namespace exadevs::ddml
