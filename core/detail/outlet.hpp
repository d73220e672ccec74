#pragma once

#include <exadevs/core/detail/network.hpp>
#include <exadevs/core/detail/workspace.hpp>

namespace exadevs::detail {

/// An empty array that is shown what an addressed coupling brings it, while the sender is still
/// giving output. It sends the message again in another type, which thus takes no step.
class Outlet : public Atomics {
 public:
  using Atomics::Atomics;

  /// The sender's output port on which what reaches `input` goes on.
  virtual Index onward_port(Index input) const = 0;
  /// `delay` is as for Post::send.
  virtual void send_on(Post& post, Index input, const void* value, const void* delay) const = 0;

  std::unique_ptr<PoolBase> make_pool() const final { return nullptr; }
  void append(PoolBase& /*pool*/, const Batch& /*batch*/, Index& /*element*/) const final {}
};

}  // namespace exadevs::detail
