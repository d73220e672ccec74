#pragma once

#include <exadevs/core/detail/codec.hpp>
#include <exadevs/mpi/detail/freight.hpp>
#include <exadevs/mpi/detail/packet_kind.hpp>
#include <exadevs/mpi/detail/transport.hpp>

#include <bit>
#include <optional>
#include <vector>

namespace exadevs::detail {

/// An all-reduce that runs beside other work, by recursive doubling in log P stages.
/// MPI's own needs operands of a fixed size, and an exact time has none.
/// `Value::merge` must be commutative and associative.
template <class Value>
class Reduction {
 public:
  explicit Reduction(Transport& transport) : transport_(transport), freight_(transport.rank()) {
    // The ranks past the last power of two hand their value to a partner and get the result back.
    const Index rank = transport.rank();
    const Index core = std::bit_floor(transport.ranks());
    if (rank >= core) {
      stages_.push_back({rank - core, Step::send, ~Index{0}});
      stages_.push_back({rank - core, Step::adopt});
      return;
    }
    const bool has_guest = rank + core < transport.ranks();
    if (has_guest) stages_.push_back({rank + core, Step::merge});
    for (Index bit = 1; bit < core; bit *= 2) {
      stages_.push_back({rank ^ bit, Step::send, bit});
      stages_.push_back({rank ^ bit, Step::merge});
    }
    if (has_guest) stages_.push_back({rank + core, Step::send, core});
  }

  /// From join() until its result has been taken.
  bool is_running() const { return value_.has_value(); }

  /// What is added before join() has arrived when there is a result.
  Freight& freight() { return freight_; }

  void join(Value value) {
    value_ = std::move(value);
    stage_ = 0;
    proceed();
  }

  void receive(Index from, Reader body) {
    arrived_.push_back({from, decoded<Value>(body), std::string(body.rest())});
    if (is_running()) proceed();
  }

  bool has_result() const { return is_running() && stage_ == stages_.size(); }
  Value take_result() { return std::move(*std::exchange(value_, std::nullopt)); }

 private:
  enum class Step { send, merge, adopt };
  struct Stage {
    Index partner;
    Step step;
    /// Freight leaves if it is for a rank that differs from this one in any of these.
    Index bits = 0;
  };
  struct Arrival {
    Index from;
    Value value;
    std::string freight;
  };

  void proceed() {
    for (; stage_ < stages_.size(); ++stage_) {
      const Stage stage = stages_[stage_];
      if (stage.step == Step::send) {
        bytes_.clear();
        bytes_.put(PacketKind::round);
        encode(bytes_, *value_);
        freight_.pass_on(stage.bits, bytes_);
        transport_.send(stage.partner, {}, bytes_.view());
        continue;
      }
      // A partner sends once a round, so its oldest value is this round's.
      const auto found = std::find_if(arrived_.begin(), arrived_.end(), [&](const Arrival& one) {
        return one.from == stage.partner;
      });
      if (found == arrived_.end()) return;
      if (stage.step == Step::adopt) {
        value_ = std::move(found->value);
      } else {
        value_->merge(found->value);
      }
      freight_.load(found->freight);
      arrived_.erase(found);
    }
  }

  Transport& transport_;
  std::vector<Stage> stages_;
  std::size_t stage_ = 0;
  std::optional<Value> value_;
  std::vector<Arrival> arrived_;
  Freight freight_;
  Writer bytes_;
};

}  // namespace exadevs::detail
