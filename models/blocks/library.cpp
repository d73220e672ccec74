#include <exadevs/blocks/detail/defining.hpp>
#include <exadevs/core/distribution.hpp>

#include <algorithm>

namespace exadevs::blocks {
namespace detail::define {

NativeParameter value(const char* name, const char* default_value, const char* help, Form form) {
  const bool is_required = std::string_view(default_value) == required;
  return {name, is_required ? "" : default_value, help, form, {}, is_required};
}

NativeParameter text(const char* name, const char* default_value, const char* help) {
  return value(name, default_value, help, Form::text);
}

NativeParameter formula(const char* name, const char* default_value, const char* help,
                        std::vector<std::string> arguments) {
  NativeParameter parameter = value(name, default_value, help, Form::formula);
  parameter.arguments = std::move(arguments);
  return parameter;
}

NativeParameter port_count(const char* name, const char* help) {
  return value(name, "2", help, Form::fixed);
}

std::vector<NativeParameter> periodic(std::vector<NativeParameter> own) {
  own.push_back(value("dt", "1", "The period"));
  own.push_back(value("start", "0", "The time of the first"));
  own.push_back(value("limit", "inf", "How many there are in all"));
  return own;
}

NativePort any(const char* name, const char* help) { return {name, "any", help}; }
NativePort number(const char* name, const char* help) { return {name, "real", help}; }
NativePort integer(const char* name, const char* help) { return {name, "integer", help}; }
NativePort new_period() { return number("dt", "A new period"); }

void number_ports(ddml::NativeType& type, const ddml::Configuration& given) {
  constexpr std::int64_t most = 10'000;
  const std::string& name =
      std::ranges::find(type.parameters, Form::fixed, &NativeParameter::form)->name;
  const ddml::Value& written = given.value(name);
  std::int64_t count = written.exact() != nullptr ? written.exact()->to_integer().value_or(0) : 0;
  if (count < 1 || count > most)
    given.site(name).refuse("a constant integer from 1 to 10000, as it decides the ports", written);
  const bool has_elements =
      std::ranges::count(type.parameters, "elements", &NativeParameter::name) != 0 &&
      given.has("elements");
  for (std::vector<NativePort>* ports : {&type.inputs, &type.outputs}) {
    std::vector<NativePort> all;
    for (const NativePort& port : *ports) {
      if (!port.name.ends_with("-k")) {
        all.push_back(port);
        continue;
      }
      for (std::int64_t k = 1; k <= count && !has_elements; ++k)
        all.push_back({port.name.substr(0, port.name.size() - 1) + std::to_string(k), port.domain});
    }
    *ports = std::move(all);
  }
}

}  // namespace detail::define

const std::vector<Group>& groups() {
  using namespace detail::define;
  static const std::vector<Group> all{generators(),  queues(),           collectors(),
                                      mathematics(), input_and_output(), transforming(),
                                      routing()};
  return all;
}

ddml::Library library() {
  ddml::Library types;
  for (const Group& group : groups()) {
    for (const Definition& block : group.blocks) types.push_back(block.type);
  }
  return types;
}

std::string signature(const ddml::NativeParameter& parameter) {
  if (parameter.form != ddml::NativeParameter::Form::formula) return parameter.name;
  std::string names;
  for (const std::string& name : parameter.arguments) names += (names.empty() ? "" : ", ") + name;
  return parameter.name + '(' + names + ')';
}

std::vector<std::pair<std::string, std::string>> distributions() {
  std::vector<std::pair<std::string, std::string>> all;
  for (const Distribution::Family& family : Distribution::families()) {
    std::string names;
    for (const Distribution::Parameter& parameter : family.parameters) {
      const std::string name = (names.empty() ? "" : ", ") + std::string(parameter.name);
      names += parameter.is_optional ? " [" + name + ']' : name;
    }
    all.emplace_back(std::string(family.name) + '(' + names + ')', family.help);
  }
  all.emplace_back("empirical(values [, weights])",
                   "An item of a list, in proportion to its weight");
  all.emplace_back(
      "interpolated(values [, cumulative])",
      "Evenly between the values of a sample, or the points of a distribution function");
  return all;
}

}  // namespace exadevs::blocks
