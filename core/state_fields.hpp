#pragma once

#include <exadevs/time/time.hpp>

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace exadevs {

/// The named parts of a state, which traces show one by one. A model that wants this defines
/// `void show(StateFields& fields) const`.
class StateFields {
 public:
  using Value = std::variant<std::int64_t, std::uint64_t, double, bool, Time, std::string>;
  struct Field {
    std::string name;
    Value value;
  };

  template <std::integral Integer>
  void add(std::string_view name, Integer value) {
    if constexpr (std::same_as<Integer, bool>) {
      put(name, value);
    } else if constexpr (std::signed_integral<Integer>) {
      put(name, std::int64_t{value});
    } else {
      put(name, std::uint64_t{value});
    }
  }
  void add(std::string_view name, double value) { put(name, value); }
  void add(std::string_view name, const Time& value) { put(name, value); }
  void add(std::string_view name, std::string_view value) { put(name, std::string(value)); }

  auto begin() const { return fields_.begin(); }
  auto end() const { return fields_.end(); }

  /// Such as `{phase: busy, jobs: 2}`.
  std::string text() const;

 private:
  void put(std::string_view name, Value value);

  std::vector<Field> fields_;
};

}  // namespace exadevs
