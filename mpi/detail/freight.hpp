#pragma once

#include <exadevs/core/detail/bytes.hpp>
#include <exadevs/mpi/detail/transport.hpp>

namespace exadevs::detail {

/// Small packets that ride on a round. Its stages lead from any rank to any other, so a rank
/// reaches all its neighbours with log P packets.
class Freight {
 public:
  explicit Freight(Index rank) : rank_(rank) {}

  void add(Index to, std::string_view head, std::string_view body) {
    held_.put(Waybill{rank_, to, static_cast<Index>(head.size() + body.size())});
    held_.write(head.data(), head.size());
    held_.write(body.data(), body.size());
  }

  /// Moves to `out` the packets for ranks that differ from this one in any of these `bits`.
  void pass_on(Index bits, Writer& out) {
    take_each([&](const Waybill& bill, std::string_view bytes) {
      Writer& next = ((bill.to ^ rank_) & bits) != 0 ? out : held_;
      next.put(bill);
      next.write(bytes.data(), bytes.size());
    });
  }
  /// Takes what another rank has passed on.
  void load(std::string_view passed) { held_.write(passed.data(), passed.size()); }

  /// After the last stage, when all that is left is for this rank.
  template <class Handle>
  void deliver(Handle handle) {
    take_each([&](const Waybill& bill, std::string_view bytes) {
      handle(Transport::Packet{bill.from, bytes});
    });
  }

 private:
  struct Waybill {
    Index from;
    Index to;
    Index size;
  };

  template <class Visit>
  void take_each(Visit visit) {
    std::swap(held_, taken_);
    for (Reader in(taken_.view()); !in.empty();) {
      const auto bill = in.get<Waybill>();
      visit(bill, in.take(bill.size));
    }
    taken_.clear();
  }

  Index rank_;
  Writer held_;
  Writer taken_;
};

}  // namespace exadevs::detail
