#include <exadevs/cli/detail/component/model_type.hpp>
#include <exadevs/cli/detail/component/rewiring.hpp>
#include <exadevs/core/coupled.hpp>
#include <exadevs/ddml/detail/machine.hpp>

#include <fmt/core.h>

namespace exadevs::detail::component {
namespace {

/// A component's `type` is taken.
std::string key_of(const Parameter& parameter) {
  return parameter.name == "type" ? "type_" : parameter.name;
}

ddml::Site component_site(const ModelEntry& entry, const ddml::Configuration& given) {
  ddml::Site site = given.site("type");
  site.title = entry.name;
  return site;
}

/// While the file is read, a parameter that is no constant is an empty list.
bool is_undecided(const ddml::Value& value) {
  return value.list() != nullptr && value.list()->size() == 0;
}

Arguments arguments_for(const ModelEntry& entry, const ddml::Configuration& given,
                        bool is_reading) {
  Arguments arguments(entry.parameters, {});
  for (const Parameter& parameter : entry.parameters) {
    const std::string key = key_of(parameter);
    if (!given.has(key) || (is_reading && is_undecided(given.value(key)))) continue;
    const ddml::Value& value = given.value(key);
    auto& input = const_cast<InputText&>(arguments.input(parameter.name));
    if (value.is_uncertain() && value.exact() != nullptr) {
      input = {.text = "an interval", .uncertain = [value](Numbers) { return *value.exact(); }};
    } else {
      input.text = value.to_string();
    }
  }
  return arguments;
}

/// Shows an error at the parameter that it names, or else at the component.
Model build_component(const ModelEntry& entry, const ddml::Configuration& given, bool is_reading) {
  try {
    return entry.build(arguments_for(entry, given, is_reading));
  } catch (const std::exception& error) {
    std::string cause = entry.name + ": " + error.what();
    std::string key = "type";
    for (const Parameter& parameter : entry.parameters) {
      if (std::string_view(error.what()).starts_with("bad parameter " + parameter.name + '='))
        key = key_of(parameter);
    }
    if (is_reading && given.has(key) && is_undecided(given.value(key)))
      cause += ". That is its default, with which the ports are found unless a constant is given.";
    throw ddml::Fault(given.site(key).where, cause);
  }
}

}  // namespace

ddml::NativeType type_for(const ModelEntry& entry) {
  ddml::NativeType type{entry.name, entry.summary};
  for (const Parameter& parameter : entry.parameters) {
    type.parameters.push_back(
        {key_of(parameter), "",
         fmt::format("{} (default {})", parameter.help, parameter.default_value),
         ddml::NativeParameter::Form::text});
  }
  type.parameters.push_back({"type", ""});
  const auto shared = std::make_shared<const ModelEntry>(entry);
  type.specialise = [shared](ddml::NativeType& own, const ddml::Configuration& given) {
    const Model model = build_component(*shared, given, true);
    const Interface& ports = *model.network()->interface;
    for (const PortInfo& port : ports.inputs)
      own.inputs.push_back({port.name, Conversion(port, {}).domain(false)});
    for (const PortInfo& port : ports.outputs)
      own.outputs.push_back({port.name, Conversion(port, {}).domain(true)});
  };
  type.coupled = [shared](const ddml::Configuration& given) {
    ddml::NativeCoupled shell(given.ports());
    // Nothing shares the shell's network yet.
    fill(const_cast<Network&>(*Model(shell).network()),
         *build_component(*shared, given, false).network(), component_site(*shared, given));
    return shell;
  };
  return type;
}

}  // namespace exadevs::detail::component
