#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/ddml/detail/value.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <array>

namespace exadevs::detail {
namespace {

template <class Wide, class... Types>
bool widen(const ValueView& value, StateFields::Value& result) {
  const auto take = [&result](const auto* found) {
    if (found != nullptr) result = Wide{*found};
    return found != nullptr;
  };
  return (take(value.get<Types>()) || ...);
}

StateFields::Value plain_value_of_file(const ddml::Value& value) {
  if (const bool* truth = value.boolean()) return *truth;
  if (const double* real = value.real()) return *real;
  const Time* exact = value.exact();
  if (const auto whole = exact != nullptr ? exact->to_integer() : std::nullopt) return *whole;
  return value.to_string();
}

}  // namespace

void Trace::bind(const RunRequest& request, const Model& model, bool /*is_writer*/) {
  filter_ = TraceFilter(model, request.trace_filters);
}

std::string Trace::name() const { return "--trace " + extension_of(path()); }

std::unique_ptr<Trace> make_trace(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".csv") return make_csv_trace(path);
  if (extension == ".jsonl") return make_json_trace(path);
  if (extension == ".vcd") return make_vcd_trace(path);
  if (extension == ".html") return make_timeline(path);
  throw InputError(fmt::format(
      "--trace: '{}' must end in .csv, .jsonl, .vcd or .html, which chooses the format", path));
}

std::string_view name_of(Transition::Kind kind) {
  constexpr std::array<std::string_view, 3> names{"internal", "external", "confluent"};
  return names.at(static_cast<std::size_t>(kind));
}

StateFields::Value plain_value(const ValueView& value) {
  if (const auto* of_file = value.get<ddml::Value>()) return plain_value_of_file(*of_file);
  StateFields::Value result;
  const bool is_plain =
      widen<std::int64_t, int, long, long long, short, signed char>(value, result) ||
      widen<std::uint64_t, unsigned, unsigned long, unsigned long long, unsigned short,
            unsigned char>(value, result) ||
      widen<double, double, float>(value, result) || widen<bool, bool>(value, result) ||
      widen<Time, Time>(value, result);
  if (!is_plain) result = value.text();
  return result;
}

}  // namespace exadevs::detail
