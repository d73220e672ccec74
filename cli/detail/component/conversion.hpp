#pragma once

#include <exadevs/core/detail/network.hpp>
#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::detail::component {

struct KnownType;

/// Between the messages of a C++ port and the values of a model file.
class Conversion {
 public:
  /// What does not suit throws a Fault at `site`.
  Conversion(PortInfo port, ddml::Site site);

  const ValueType& type() const { return *port_.type; }
  /// As a file names it.
  std::string domain(bool is_output) const;

  ddml::Value value_of(const void* message) const;
  /// Constructs the message in raw memory.
  void make(void* message, const ddml::Value& value) const;

 private:
  void parse(void* message, const ddml::Value& value) const;
  void make_enum(void* message, const ddml::Value& value) const;

  PortInfo port_;
  ddml::Site site_;
  const KnownType* known_;
  bool is_enum_;
  /// An empty struct, for which any value stands.
  bool is_signal_ = false;
};

}  // namespace exadevs::detail::component
