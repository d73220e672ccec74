#pragma once

#include <exadevs/core/detail/arena.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/stamp.hpp>

#include <algorithm>
#include <map>
#include <vector>

namespace exadevs::detail {

/// Messages in flight. Those from one rank with one delay arrive in the order sent, so each such
/// line is a plain queue and only the lines' heads need sorting.
template <class T>
class DelayLines {
 public:
  /// Recycles the parcels of one message type.
  struct Depot;

  struct Parcel {
    Stamp<T> stamp;
    Parcel* next;
    Depot* depot;
    Index fan;
    Index unused;
    /// The message's value follows directly.
    Envelope envelope;

    void* value() { return this + 1; }
  };

  struct Depot {
    const ValueType* type;
    Parcel* free = nullptr;
  };

  struct Line {
    Index delay = 0;
    Parcel* head = nullptr;
    Parcel* tail = nullptr;
  };

  DelayLines() = default;
  DelayLines(const DelayLines&) = delete;
  DelayLines& operator=(const DelayLines&) = delete;
  ~DelayLines() {
    while (!empty()) take();
    release();
  }

  Depot& depot(const ValueType& type) {
    return depots_.try_emplace(&type, Depot{&type}).first->second;
  }
  Line& line(Index origin, Index delay) {
    return lines_.try_emplace({origin, delay}, Line{delay}).first->second;
  }

  /// `construct(raw)` makes the value.
  template <class Construct>
  void push(Line& line, Depot& depot, Stamp<T> stamp, Index fan, Envelope envelope,
            Construct construct) {
    Parcel* parcel =
        depot.free != nullptr ? std::exchange(depot.free, depot.free->next) : allocate(*depot.type);
    construct(parcel->value());
    new (parcel) Parcel{std::move(stamp), nullptr, &depot, fan, 0, envelope};
    if (line.head != nullptr) {
      std::exchange(line.tail, parcel)->next = parcel;
    } else {
      line.head = line.tail = parcel;
      heap_.push_back(&line);
      std::push_heap(heap_.begin(), heap_.end(), later);
    }
  }

  bool empty() const { return heap_.empty(); }
  const Stamp<T>& next() const { return heap_[0]->head->stamp; }

  /// The earliest parcel, which lives until release().
  Parcel& take() {
    Line& line = *heap_[0];
    Parcel* parcel = line.head;
    line.head = std::exchange(parcel->next, taken_);
    taken_ = parcel;
    if (line.head == nullptr) {
      heap_[0] = heap_.back();
      heap_.pop_back();
    }
    sink_first();
    return *parcel;
  }

  void release() {
    while (taken_ != nullptr) {
      Parcel* parcel = std::exchange(taken_, taken_->next);
      Depot& depot = *parcel->depot;
      if (depot.type->destroy != nullptr) depot.type->destroy(parcel->value());
      std::destroy_at(&parcel->stamp);
      parcel->next = std::exchange(depot.free, parcel);
    }
  }

 private:
  /// Of two messages due together, the one delayed longer was sent first.
  static bool later(const Line* a, const Line* b) {
    const Stamp<T>& x = a->head->stamp;
    const Stamp<T>& y = b->head->stamp;
    if (x.time != y.time) return y.time < x.time;
    return x.beat != y.beat ? y.beat < x.beat : a->delay < b->delay;
  }

  void sink_first() {
    for (std::size_t at = 0, child = 1; child < heap_.size(); at = child, child = 2 * at + 1) {
      if (child + 1 < heap_.size() && later(heap_[child], heap_[child + 1])) ++child;
      if (!later(heap_[at], heap_[child])) return;
      std::swap(heap_[at], heap_[child]);
    }
  }

  Parcel* allocate(const ValueType& type) {
    return static_cast<Parcel*>(arena_.allocate(sizeof(Parcel), type.size, type.alignment)) - 1;
  }

  Buffer<Line*> heap_;
  Parcel* taken_ = nullptr;
  Arena arena_;
  std::map<const ValueType*, Depot> depots_;
  std::map<std::pair<Index, Index>, Line> lines_;
};

}  // namespace exadevs::detail
