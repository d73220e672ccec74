#pragma once

#include <exadevs/core/ports.hpp>

#include <memory>

namespace exadevs::detail {

/// Visits the ports of a Ports struct, whose fields are ports, or containers or structs of them.
template <class Ports, class Visit>
void for_each_port(Ports& ports, Visit&& visit) {
  if constexpr (std::is_base_of_v<Port, Ports>) {
    visit(ports);
  } else if constexpr (std::ranges::range<Ports>) {
    for (auto& port : ports) for_each_port(port, visit);
  } else if constexpr (Owner<Ports>) {
    for_each_port(*ports, visit);
  } else {
    static_assert(ListsFields<Ports> || PlainStruct<Ports>,
                  "Ports must be a plain struct of at most 32 fields, each an Input, an Output or "
                  "a container of them");
    for_each_element(fields_of(ports), [&](auto& field) { for_each_port(field, visit); });
  }
}

struct PortAccess {
  static const Terminal& terminal(const Port& port) { return port.terminal_; }

  /// Numbers the inputs and the outputs, each in order of declaration.
  template <class Ports>
  static void number(Ports& ports) {
    std::array<Index, 2> next{};
    for_each_port(ports, [&](Port& port) {
      port.terminal_.end.port = next[port.terminal_.end.is_output ? 1 : 0]++;
    });
  }

  static void list(const Port& port, Interface& interface);

  template <class Ports>
  static std::shared_ptr<const Interface> interface(Ports ports) {
    auto interface = std::make_shared<Interface>();
    for_each_port(ports, [&](const Port& port) { list(port, *interface); });
    return interface;
  }

  template <class Ports>
  static std::shared_ptr<const Interface> default_interface() {
    static const auto shared = interface(Ports{});
    return shared;
  }

  /// Makes the ports the ends of couplings of `selection`.
  template <class Ports>
  static void select(Ports& ports, const Selection& selection, const std::string& owner) {
    number(ports);
    for_each_port(ports, [&](Port& port) {
      static_cast<Selection&>(port.terminal_.end) = selection;
      port.terminal_.owner = owner;
    });
  }

  /// Makes the ports mailboxes and returns the inputs.
  template <class Ports>
  static std::vector<InputPort*> attach(Ports& ports, Post& post) {
    number(ports);
    std::vector<InputPort*> inputs;
    for_each_port(ports, [&](Port& port) {
      port.post_ = &post;
      if (!port.terminal_.end.is_output) inputs.push_back(static_cast<InputPort*>(&port));
    });
    return inputs;
  }

  /// Gives a whole inbox, still unsorted, to a model's only input.
  static void open(InputPort& input, Index last_link, Index size) {
    input.links_ = nullptr;
    input.last_link_ = last_link;
    input.size_ = size;
  }

  /// Shares a sorted inbox among several inputs.
  static void open(InputPort* const* inputs, const Link* const* links, Index size) {
    for (const Link* const* link = links; link != links + size; ++link) {
      InputPort& input = *inputs[(*link)->port];
      if (input.size_++ == 0) input.links_ = link;
    }
  }

  static void close(InputPort* const* inputs, const Link* const* links, Index size) {
    for (const Link* const* link = links; link != links + size; ++link)
      inputs[(*link)->port]->size_ = 0;
  }
};

}  // namespace exadevs::detail
