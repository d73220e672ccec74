#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/ddml/detail/expression.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// Types that are written in C++ and that a model file can name as a component's type.
namespace exadevs {
template <class Ports>
class Coupled;
}

namespace exadevs::ddml {

namespace detail {
struct FilePorts;
class NativeBody;
}  // namespace detail
struct Program;
struct Type;

/// A place in a file that values reach: a parameter, a port, or what a formula gives.
struct Site {
  Position where;
  /// Such as "the input 'dt' of Timer".
  std::string title;
  /// What a real is rounded to where a time is needed.
  std::optional<Time> resolution = {};

  /// The value as a C++ type, or else a Fault. A Time is not negative, and neither is a size_t, for
  /// which `inf` is the greatest. Numbers and booleans stand for one another, and all is text.
  template <class T>
  T as(const Value& value) const;
  [[noreturn]] void refuse(const std::string& need, const Value& found) const;
};

// clang-format off
template <> inline Value Site::as(const Value& value) const { return value; }
template <> Time Site::as(const Value& value) const;
template <> std::int64_t Site::as(const Value& value) const;
template <> std::size_t Site::as(const Value& value) const;
template <> double Site::as(const Value& value) const;
template <> bool Site::as(const Value& value) const;
template <> std::string Site::as(const Value& value) const;
template <> std::vector<Value> Site::as(const Value& value) const;
// clang-format on

/// An expression that a component evaluates as it runs. It sees its arguments, the parameters of
/// the model around the component, `index` and `now`, and it can draw. An argument
/// called `now` must be a time, and is the clock for the file's functions too.
class Formula {
 public:
  Value operator()(const Value* arguments, Context& context) const;
  const Site& site() const { return site_; }

 private:
  friend class Configuration;

  std::shared_ptr<const Program> program_;
  const Expression* expression_ = nullptr;
  std::vector<Value> parameters_;
  std::optional<std::size_t> clock_;
  Site site_;
};

/// One component's parameters. What does not suit throws a Fault with its place in the file.
class Configuration {
 public:
  Configuration(std::shared_ptr<const Program> program, const Type& type, std::vector<Value> values,
                std::vector<Value> outer)
      : program_(std::move(program)),
        type_(type),
        values_(std::move(values)),
        outer_(std::move(outer)) {}

  /// False if the file leaves out a parameter that has no default.
  bool has(std::string_view name) const;
  const Value& value(std::string_view name) const;
  Site site(std::string_view name) const;
  template <class T>
  T get(std::string_view name) const {
    return site(name).as<T>(value(name));
  }
  /// The position of a text among `choices`, whatever its letter case.
  std::size_t choice(std::string_view name, const std::vector<std::string>& choices) const;
  /// A text as the name of a file, starting from the folder of the model file.
  std::string path(std::string_view name) const;
  Formula formula(std::string_view name) const;

  /// The type's ports in the order declared, as `inputs` and `outputs`, for a Coupled.
  detail::FilePorts ports() const;

 private:
  std::size_t position(std::string_view name) const;

  std::shared_ptr<const Program> program_;
  const Type& type_;
  std::vector<Value> values_;
  std::vector<Value> outer_;
};

struct NativePort {
  std::string name;
  /// As a file names it; a `real` port takes any number as it is.
  std::string domain = "any";
  std::string help = {};
};

struct NativeParameter {
  enum class Form {
    value,    ///< an expression of the parameters around it, and of `index` in an array
    text,     ///< the same, but plain words are a text
    fixed,    ///< as text, but a constant, so the ports can depend on it
    formula,  ///< see Formula
  };

  std::string name;
  /// As a file would have it. If it is empty, the parameter is required or optional.
  std::string default_value;
  std::string help = {};
  Form form = Form::value;
  /// The names that a formula has for its arguments.
  std::vector<std::string> arguments = {};
  bool is_required = false;
};

/// An atomic model, as `adapt` in native_model.hpp makes it.
using NativeAtomic = std::unique_ptr<detail::NativeBody>;
using NativeCoupled = Coupled<detail::FilePorts>;

struct NativeType {
  std::string name;
  std::string summary = {};
  std::vector<NativeParameter> parameters = {};
  std::vector<NativePort> inputs = {};
  std::vector<NativePort> outputs = {};

  /// One of these two is set. They may run on any rank, and must give the same model on each.
  std::function<NativeAtomic(const Configuration&)> atomic = {};
  /// Any models with ports of Value, inside `NativeCoupled(configuration.ports())`.
  std::function<NativeCoupled(const Configuration&)> coupled = {};

  /// Changes a component's copy of the ports and of the formulas' arguments, as the file is read.
  /// It sees only the fixed parameters.
  std::function<void(NativeType&, const Configuration&)> specialise = {};
  /// An atomic one has a Halt port.
  bool halts = false;
};

/// The types that files can use besides their own, which hide these.
using Library = std::vector<NativeType>;

}  // namespace exadevs::ddml
