#pragma once

#include <exadevs/core/input_text.hpp>
#include <exadevs/core/model.hpp>
#include <exadevs/core/time_kind.hpp>
#include <exadevs/time/time.hpp>

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

// Models that the command line knows by name.
namespace exadevs {

namespace detail {
class Problem;
}

/// What users set with NAME=VALUE.
struct Parameter {
  std::string name;
  std::string default_value;
  std::string help;
};

/// The value of each parameter. A value that does not suit throws InputError naming the parameter.
class Arguments {
 public:
  /// `assignments` are NAME=VALUE; an unknown name throws InputError with a suggestion.
  Arguments(const std::vector<Parameter>& parameters, const std::vector<std::string>& assignments);

  const std::string& text(const std::string& name) const { return input(name).text; }
  /// For a parser. Under `explore` the text may be an interval, which integer() and time() take.
  const InputText& input(const std::string& name) const;
  std::int64_t integer(const std::string& name,
                       std::int64_t least = std::numeric_limits<std::int64_t>::min(),
                       std::int64_t most = std::numeric_limits<std::int64_t>::max()) const;
  double real(const std::string& name, double least = std::numeric_limits<double>::lowest(),
              double most = std::numeric_limits<double>::max()) const;
  /// A finite time that is not negative.
  Time time(const std::string& name) const;
  /// The position of the value among `choices`, whatever its letter case.
  std::size_t choice(const std::string& name, const std::vector<std::string>& choices) const;

  /// Throws the InputError for a value that the model finds wrong.
  [[noreturn]] void refuse(const std::string& name, const std::string& reason) const;

 private:
  friend class detail::Problem;

  Time number(const std::string& name, const std::string& expected) const;

  std::map<std::string, InputText> values_;
};

struct ModelEntry {
  std::string name;
  std::string summary = {};
  std::vector<Parameter> parameters = {};
  /// Called on every rank, and must give the same model on each.
  std::function<Model(const Arguments&)> build = {};
  /// Where a run stops unless --until says otherwise; for models that would go on for ever.
  Time until = Time::infinity();
  /// Changes whenever the model's behaviour does; a checkpoint of another revision is refused.
  std::string revision = {};
  /// As `build`, for a model that can run on the other time types too; --time chooses one.
  std::function<Model(const Arguments&, TimeKind)> build_on = {};
};

using Catalog = std::vector<ModelEntry>;

}  // namespace exadevs
