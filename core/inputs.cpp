#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/inputs.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

namespace exadevs {

std::vector<std::string> Inputs::port_names() const {
  std::vector<std::string> names;
  for (const detail::PortInfo& port : model_.interface().inputs) names.push_back(port.name);
  return names;
}

void Inputs::add(const Time& time, std::string_view port, const ValueView& value) {
  if (time.is_negative() || time.is_infinite()) {
    throw InputError(
        fmt::format("cannot feed '{}' at time {}: a time must be finite, and 0 or later", port,
                    time.to_string()));
  }
  const detail::Index number = model_.input_named(port);
  const detail::ValueType& type = *model_.interface().inputs[number].type;
  if (*type.id != *value.type().id) {
    throw InputError(
        fmt::format("the input '{}' takes {}, not {}", port, type.name(), value.type().name()));
  }
  feed_(time, number, {type, value.address()});
}

void Inputs::add_text(const Time& time, std::string_view port, const InputText& value) {
  const detail::PortInfo& input = model_.interface().inputs[model_.input_named(port)];
  const auto take = [&](const void* parsed) { add(time, port, {*input.type, parsed}); };
  if (input.parser) return (*input.parser)(value, take);
  if (input.type->parse != nullptr) return input.type->parse(value, take);
  throw InputError(
      fmt::format("{} cannot be read from text. Give it an operator>>, or give the port a parser",
                  input.type->name()));
}

}  // namespace exadevs
