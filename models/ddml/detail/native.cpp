#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/native_machine.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <filesystem>

namespace exadevs::ddml {
namespace {

template <class Things>
Index position_among(const Things& things, std::string_view name, const Type& type) {
  for (Index i = 0; i < things.size(); ++i) {
    if (things[i].name == name) return i;
  }
  throw std::logic_error(fmt::format("{} uses '{}', which it does not declare", type.name, name));
}

}  // namespace

void Site::refuse(const std::string& need, const Value& found) const {
  throw Fault(where, fmt::format("{} needs {}, not {}", title, need, found.quoted()));
}

template <>
Time Site::as(const Value& value) const {
  if (const Time* exact = value.exact(); exact != nullptr && !exact->is_negative()) return *exact;
  if (value.real() == nullptr || *value.real() < 0) refuse("a time that is not negative", value);
  if (resolution) return Time::nearest(*value.real(), *resolution);
  throw Fault(where, title +
                         " is a real, and times are exact. Say what to round it to: add "
                         "'resolution: 1ms' to the file, or write round(x, 1ms).");
}

template <>
std::int64_t Site::as(const Value& value) const {
  if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
  const auto whole = value.exact() != nullptr ? value.exact()->to_integer() : std::nullopt;
  if (!whole) refuse("an integer of at most 64 bits", value);
  return *whole;
}

template <>
std::size_t Site::as(const Value& value) const {
  if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
  const Time* exact = value.exact();
  if (exact != nullptr && exact->is_infinite()) return std::numeric_limits<std::size_t>::max();
  const auto whole = exact != nullptr ? exact->to_integer() : std::nullopt;
  if (!whole || *whole < 0) refuse("an integer from 0", value);
  return *whole;
}

template <>
double Site::as(const Value& value) const {
  if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
  if (!value.is(kind::numeric)) refuse("a number", value);
  return value.to_double();
}

template <>
bool Site::as(const Value& value) const {
  if (value.boolean() != nullptr) return *value.boolean();
  if (!value.is(kind::numeric)) refuse("true or false", value);
  return !(value == Value());
}

template <>
std::string Site::as(const Value& value) const {
  return value.to_string();
}

template <>
std::vector<Value> Site::as(const Value& value) const {
  if (value.list() == nullptr) refuse("a list", value);
  return {value.list()->begin(), value.list()->end()};
}

Value Formula::operator()(const Value* arguments, Context& context) const {
  Frame frame{.parameters = parameters_.data(),
              .arguments = arguments,
              .now = clock_ ? arguments[*clock_].exact() : &context.now(),
              .random = &context.random(),
              .index = (expression_->uses & use::index) != 0 ? context.index() : 0};
  return evaluate(*expression_, frame);
}

std::size_t Configuration::position(std::string_view name) const {
  return position_among(type_.parameters, name, type_);
}

bool Configuration::has(std::string_view name) const {
  return type_.parameters[position(name)].written != nullptr;
}

const Value& Configuration::value(std::string_view name) const { return values_[position(name)]; }

Site Configuration::site(std::string_view name) const {
  const Slot& slot = type_.parameters[position(name)];
  return {slot.where, slot.title, type_.native()->resolution};
}

std::size_t Configuration::choice(std::string_view name,
                                  const std::vector<std::string>& choices) const {
  const std::string text = value(name).to_string();
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (strcasecmp(choices[i].c_str(), text.c_str()) == 0) return i;
  }
  const Site at = site(name);
  throw Fault(at.where, fmt::format("{} cannot be {}.{}", at.title, quote(text),
                                    text::suggestion(text, choices)));
}

std::string Configuration::path(std::string_view name) const {
  const std::filesystem::path file = type_.where.source->name;
  return (file.parent_path() / value(name).to_string()).string();
}

Formula Configuration::formula(std::string_view name) const {
  Formula formula;
  formula.program_ = program_;
  formula.expression_ = &type_.native()->formulas.at(static_cast<Index>(position(name)));
  if ((formula.expression_->uses & use::parameters) != 0) formula.parameters_ = outer_;
  const auto& arguments = type_.native()->definition.parameters[position(name)].arguments;
  if (const auto now = std::ranges::find(arguments, "now"); now != arguments.end())
    formula.clock_ = now - arguments.begin();
  formula.site_ = site(name);
  return formula;
}

detail::FilePorts Configuration::ports() const { return detail::ports_of(type_); }

namespace detail {

void InputView::bind(const Binding& binding) {
  const Index number = position_among(binding.setup.type.inputs, name_, binding.setup.type);
  port_ = &binding.ports.inputs[number];
  site_ = &binding.setup.inputs[number];
}

void OutputView::bind(const Binding& binding) {
  setup_ = &binding.setup;
  number_ = position_among(setup_->type.outputs, name_, setup_->type);
  port_ = &binding.ports.outputs[number_];
}

void OutputView::post(const Value& message, const std::size_t* element) {
  for (const Guard& guard : setup_->guards) {
    if (guard.output == number_) admit(message, *guard.port, setup_->type.where);
  }
  if (element != nullptr) return port_->send_to(*element, message);
  port_->send(message);
}

void HaltView::send(const std::string& reason) { port_->send(reason); }

NativeMachine::NativeMachine(const std::shared_ptr<const Program>& program, const Type& type,
                             const Configuration& configuration, std::vector<Guard> guards) {
  std::vector<Site> inputs;
  for (const Port& port : type.inputs)
    inputs.push_back({port.where, port.title, type.native()->resolution});
  setup_ = std::make_shared<const NativeSetup>(
      NativeSetup{program, type, std::move(inputs), std::move(guards)});
  try {
    body_ = type.native()->definition.atomic(configuration);
  } catch (const std::invalid_argument& error) {
    throw Fault(type.where, fmt::format("{}: {}", type.name, error.what()));
  }
}

NativeMachine::NativeMachine(const NativeMachine& other)
    : setup_(other.setup_), body_(other.body_->clone()), advance_(other.advance_) {}

FilePorts NativeMachine::ports() const {
  FilePorts ports = ports_of(setup_->type);
  if (setup_->type.native()->definition.halts) ports.halts.emplace_back("[halt]");
  return ports;
}

void encode(exadevs::detail::Writer& out, const NativeMachine& machine) {
  exadevs::detail::encode(out, machine.advance_);
  machine.body_->save(out);
}

void decode(exadevs::detail::Reader& in, NativeMachine& machine) {
  exadevs::detail::decode(in, machine.advance_);
  machine.body_->load(in);
}

}  // namespace detail
}  // namespace exadevs::ddml
