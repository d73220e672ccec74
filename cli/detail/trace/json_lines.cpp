#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/core/detail/print.hpp>

#include <fmt/core.h>

#include <cmath>

// Written directly, as building a JSON document for each transition would cost far more than it.
namespace exadevs::detail {
namespace {

/// JSON has no infinity, and its readers would round a time.
std::string json_value(const StateFields::Value& value) {
  std::string text;
  print(text, value);
  const double* real = std::get_if<double>(&value);
  const bool is_text = std::holds_alternative<std::string>(value) ||
                       std::holds_alternative<Time>(value) ||
                       (real != nullptr && !std::isfinite(*real));
  return is_text ? json_text(text) : text;
}

std::string port_and_value(const Message& message) {
  return fmt::format(R"("port":{},"value":{})", json_text(message.port),
                     json_value(plain_value(message.value)));
}

std::string with_sender(const Message& message) {
  const bool is_input = message.sender.id() == outside;
  return fmt::format(R"({},"sender":{})", port_and_value(message),
                     is_input ? "null" : json_text(message.sender.path()));
}

std::string objects(std::span<const Message> messages, std::string (*members)(const Message&)) {
  std::string json;
  for (const Message& message : messages)
    json.append(json.empty() ? "{" : ",{").append(members(message)).append("}");
  return json;
}

std::string json_state(const ValueView& state) {
  const std::optional<StateFields> fields = state.fields();
  if (!fields) return json_text(state.text());
  std::string json = "{";
  for (const auto& [name, value] : *fields)
    json += fmt::format("{}{}:{}", json.size() == 1 ? "" : ",", json_text(name), json_value(value));
  return json + '}';
}

class JsonTrace final : public Trace {
 public:
  using Trace::Trace;

  void open() override {
    Trace::open();
    file().write(fmt::format(R"({{"event":"format","format":"exadevs trace","version":{}}})"
                             "\n",
                             trace_version));
  }

 private:
  void describe(const Transition& transition, std::string& record) override {
    record += fmt::format(
        R"({{"time":"{}","step":{},"event":"{}","model":{},"outputs":[{}],"inputs":[{}],"state":{}}})"
        "\n",
        transition.time.to_string(), transition.step, name_of(transition.kind),
        json_text(transition.model.path()), objects(transition.outputs, port_and_value),
        objects(transition.inputs, with_sender), json_state(transition.state));
  }

  void describe(const TopOutput& output, std::string& record) override {
    record += fmt::format(R"({{"time":"{}","step":{},"event":"output",{}}})"
                          "\n",
                          output.time.to_string(), output.step, with_sender(output.message));
  }
};

}  // namespace

std::unique_ptr<Trace> make_json_trace(const std::string& path) {
  return std::make_unique<JsonTrace>(path);
}

}  // namespace exadevs::detail
