#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace exadevs::detail {

WatchedPort::WatchedPort(const std::string& option, const std::string& text, bool prefers_output,
                         const Model& model, const FlatModel& flat)
    : name_(text.substr(text.rfind('.') + 1)), is_top_(name_ == text) {
  std::set<std::string> inputs;
  std::set<std::string> outputs;
  if (is_top_) {
    for (const PortInfo& port : model.network()->interface->outputs) outputs.insert(port.name);
  } else {
    try {
      models_ = TraceFilter(model, {text.substr(0, text.rfind('.'))});
    } catch (const InputError& error) {
      const std::string cause = error.what();
      throw InputError(option +
                       cause.substr(cause.starts_with("--") ? cause.find_first_of(": ") : 0));
    }
  }
  for (const Group& group : flat.groups) {
    AtomicId id = group.atomics.first;
    while (!is_top_ && id != group.atomics.last && !models_.shows(id)) ++id;
    if (is_top_ || id == group.atomics.last) continue;
    for (const PortInfo& port : group.member->interface->inputs) inputs.insert(port.name);
    for (const PortInfo& port : group.member->interface->outputs) outputs.insert(port.name);
  }
  is_output_ = outputs.contains(name_) && (prefers_output || !inputs.contains(name_));
  if (is_output_ || inputs.contains(name_)) return;
  outputs.merge(inputs);
  throw InputError(
      fmt::format("{}: '{}' is no {}.{}", option, text,
                  is_top_ ? "output of the top model; write an atomic model's port as PATH.PORT"
                          : "port of an atomic model",
                  text::suggestion(name_, {outputs.begin(), outputs.end()})));
}

ddml::Value value_of(const ValueView& message) {
  if (const auto* value = message.get<ddml::Value>()) return *value;
  return std::visit(
      [&]<class Plain>(const Plain& plain) {
        if constexpr (std::is_same_v<Plain, double>) {
          return std::isfinite(plain) ? ddml::Value(plain) : ddml::Value(message.text());
        } else if constexpr (std::is_integral_v<Plain> && !std::is_same_v<Plain, bool>) {
          return ddml::Value(Time(plain));
        } else {
          return ddml::Value(plain);
        }
      },
      plain_value(message));
}

double number_of(const ValueView& message) {
  const ddml::Value value = value_of(message);
  if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
  return value.is(ddml::kind::numeric) ? value.to_double() : std::nan("");
}

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

}  // namespace exadevs::detail
