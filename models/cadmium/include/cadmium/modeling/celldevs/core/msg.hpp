#pragma once

#include <cadmium/detail/bytes.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

template <class C, class S>
struct CellStateMessage {
  CellStateMessage(C sender, std::shared_ptr<const S> sent)
      : cellId(std::move(sender)), state(std::move(sent)) {}

  C cellId;
  std::shared_ptr<const S> state;
};

template <class C, class S>
std::ostream& operator<<(std::ostream& out, const CellStateMessage<C, S>& message) {
  out << *message.state;
  return out;
}

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)

template <class C, class S>
struct exadevs::compat::Bytes<cadmium::celldevs::CellStateMessage<C, S>> {
  using Message = cadmium::celldevs::CellStateMessage<C, S>;
  static constexpr bool exists = Bytes<C>::exists && Bytes<S>::exists;

  static bool is_portable() { return Bytes<C>::is_portable() && Bytes<S>::is_portable(); }
  static void put(std::string& out, const Message& message) {
    put_bytes(out, message.cellId);
    put_shared(out, message.state);
  }
  static Message take(std::string_view& in) { return {Bytes<C>::take(in), take_shared<S>(in)}; }
};
