#pragma once

#include <exadevs/core/detail/bytes.hpp>

#include <cstddef>
#include <functional>
#include <string>
#include <typeinfo>

namespace exadevs {
struct InputText;
class StateFields;
}  // namespace exadevs

namespace exadevs::detail {

/// Is shown a value, which it must copy to keep.
using ValueSink = std::function<void(const void*)>;
using InputParser = std::function<void(const InputText&, const ValueSink&)>;

/// What the kernel can do with a state or a message whose C++ type it does not know.
/// An operation that the type lacks is null.
struct ValueType {
  const std::type_info* id = nullptr;
  std::size_t size = 0;
  std::size_t alignment = 0;
  void (*print)(std::string&, const void*) = nullptr;
  void (*show)(StateFields&, const void*) = nullptr;
  void (*encode)(Writer&, const void*) = nullptr;

  // Messages only. The first three construct the value in raw memory.
  void (*copy)(void*, const void*) = nullptr;
  void (*move)(void*, void*) = nullptr;
  void (*decode)(void*, Reader&) = nullptr;
  void (*destroy)(void*) = nullptr;
  void (*parse)(const InputText&, const ValueSink&) = nullptr;

  std::string name() const;
};

/// How to make a type serialisable, for error messages.
extern const char* const serialization_advice;

}  // namespace exadevs::detail
