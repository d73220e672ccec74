#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/state_fields.hpp>

namespace exadevs {

void StateFields::put(std::string_view name, Value value) {
  fields_.push_back({std::string(name), std::move(value)});
}

std::string StateFields::text() const {
  std::string text = "{";
  for (const Field& field : fields_) {
    text.append(&field == fields_.data() ? "" : ", ").append(field.name).append(": ");
    detail::print(text, field.value);
  }
  return text + '}';
}

}  // namespace exadevs
