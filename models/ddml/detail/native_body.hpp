#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/state_fields.hpp>
#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::ddml::detail {

struct Binding;

/// A model behind its views of the ports. A transition returns the time advance.
class NativeBody {
 public:
  virtual ~NativeBody() = default;

  virtual NativeAtomic clone() const = 0;
  virtual void bind(const Binding& binding) = 0;

  virtual Time initialize(Context& context) = 0;
  virtual void output() = 0;
  virtual Time internal(Context& context) = 0;
  virtual Time external(const Time& elapsed, Context& context) = 0;
  virtual Time confluent(Context& context) = 0;

  virtual void report(Results& results) const = 0;
  virtual void show(StateFields& fields) const = 0;
  virtual void save(exadevs::detail::Writer& out) const = 0;
  virtual void load(exadevs::detail::Reader& in) = 0;
};

}  // namespace exadevs::ddml::detail
