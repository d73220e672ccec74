#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/digest.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/core/error.hpp>

#include <fmt/core.h>

namespace exadevs::detail {

Digest::Digest(const FlatModel& model) : model_(model) {
  for (const Group& group : model.groups) {
    const auto require = [&](const ValueType& type, const std::string& what) {
      if (type.encode != nullptr || group.atomics.empty()) return;
      throw ModelError(
          fmt::format("{}, before time 0: the digest needs its {}, but {} cannot be serialised. {}",
                      FlatModel::describe(model.path(group.atomics.first)), what, type.name(),
                      serialization_advice));
    };
    require(group.member->atomics->state(), "state");
    for (const PortInfo& port : group.member->interface->inputs)
      require(*port.type, "input '" + port.name + "'");
  }
}

void Digest::add(const Transition& transition) {
  const auto put = [this](const ValueView& value) { value.type().encode(bytes_, value.address()); };
  bytes_.clear();
  encode(bytes_, transition.time);
  bytes_.put(transition.step);
  bytes_.put(transition.kind);
  bytes_.put<std::uint64_t>(transition.inputs.size());
  for (const Message& message : transition.inputs) {
    bytes_.put_text(message.port);
    put(message.value);
  }
  put(transition.state);
  const AtomicId id = transition.model.id();
  sum_ += mix(FlatModel::key_of(model_.group_of(id), id), bytes_.view());
}

}  // namespace exadevs::detail
