#pragma once

#include <exadevs/blocks/function.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/native_model.hpp>

#include <array>

namespace exadevs::blocks::detail::make {

using ddml::adapt;
using ddml::NativeAtomic;
using ddml::Value;
using Given = const ddml::Configuration&;

/// The wiring of a block in a model file; see Typed.
struct File {
  template <class T>
  using In = ddml::In<T>;
  template <class T>
  using Out = ddml::Out<T>;
  using HaltOut = ddml::HaltOut;

  static const Time* exact(const Value& number) {
    return number.exact() != nullptr ? number.exact() : number.uncertain_real();
  }
  static double real(const Value& number) { return checked(number).to_double(); }

  static Value plus(const Value& a, const Value& b) { return apply(ddml::Op::add, a, b); }
  static Value minus(const Value& a, const Value& b) { return apply(ddml::Op::subtract, a, b); }
  static Value times(const Value& a, const Value& b) { return apply(ddml::Op::multiply, a, b); }
  static Value over(const Value& a, const Value& b) { return apply(ddml::Op::divide, a, b); }
  template <class N>
  static Value number(const Time& time) {
    return Value(time);
  }

 private:
  static const Value& checked(const Value& number) {
    if (number.is(ddml::kind::numeric)) return number;
    throw ddml::ValueError("expected a number, not " + number.quoted());
  }
  static Value apply(ddml::Op op, const Value& a, const Value& b) {
    return ddml::detail::arithmetic(op, checked(a), checked(b));
  }
};

/// Empty if the file leaves the parameter out.
template <class Result, class... Arguments>
Function<Result(Arguments...)> formula(Given given, std::string_view name) {
  if (!given.has(name)) return {};
  return [formula = given.formula(name)](const Arguments&... arguments, Context& context) {
    const std::array<Value, sizeof...(Arguments)> values{ddml::to_value(arguments)...};
    return formula.site().template as<Result>(formula(values.data(), context));
  };
}

/// A list of T.
template <class T>
std::vector<T> items(Given given, std::string_view name) {
  const ddml::Site site = given.site(name);
  std::vector<T> all;
  for (const Value& item : given.get<std::vector<Value>>(name)) all.push_back(site.as<T>(item));
  return all;
}

/// A list of lists of two.
template <class First>
std::vector<std::pair<First, Value>> pairs(Given given, std::string_view name) {
  const ddml::Site site = given.site(name);
  std::vector<std::pair<First, Value>> all;
  for (const Value& row : given.get<std::vector<Value>>(name)) {
    if (row.list() == nullptr || row.list()->size() != 2) site.refuse("rows of two items", row);
    all.emplace_back(site.as<First>((*row.list())[0]), (*row.list())[1]);
  }
  return all;
}

template <class Enum>
Enum choice(Given given, std::string_view name, const std::vector<std::string>& choices) {
  return static_cast<Enum>(given.choice(name, choices));
}

}  // namespace exadevs::blocks::detail::make
