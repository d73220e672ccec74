#pragma once

#include <exadevs/core/detail/arena.hpp>
#include <exadevs/core/detail/calendar.hpp>
#include <exadevs/core/detail/post.hpp>
#include <exadevs/core/detail/stamp.hpp>

#include <deque>
#include <map>
#include <vector>

namespace exadevs::detail {

/// Messages in flight, in order of arrival.
///
/// Those from one rank over couplings of one delay arrive in the order sent, so each such line is
/// a plain queue and only the lines' heads need sorting. A message with a delay of its own is
/// loose: it waits in a calendar.
template <class T>
class Parcels {
 public:
  struct Depot;

  struct Parcel {
    Stamp<T> stamp;
    Key key;
    Parcel* next;
    Depot* depot;
    Index fan;
    /// The message's value follows directly.
    Label label;

    void* value() { return this + 1; }
  };

  /// Recycles the parcels of one message type.
  struct Depot {
    const ValueType* type;
    Parcel* free = nullptr;
  };

  struct Line {
    Parcel* head = nullptr;
    Parcel* tail = nullptr;
    bool is_temporary = false;
  };

  Parcels() = default;
  Parcels(const Parcels&) = delete;
  Parcels& operator=(const Parcels&) = delete;
  ~Parcels();

  Depot& depot(const ValueType& type) {
    return depots_.try_emplace(&type, Depot{&type}).first->second;
  }
  Line& line(Index origin, Index delay) { return lines_[{origin, delay}]; }

  /// `line` is null for a loose message, and `construct(raw)` makes the value.
  template <class Construct>
  [[gnu::always_inline]] void push(Line* line, Depot& depot, Stamp<T> stamp, Index fan,
                                   Envelope envelope, Construct construct) {
    Parcel* parcel =
        depot.free != nullptr ? std::exchange(depot.free, depot.free->next) : allocate(depot);
    construct(parcel->value());
    const Key key = key_of(stamp.time);
    new (&parcel->stamp) Stamp<T>(std::move(stamp));
    parcel->key = key;
    parcel->next = nullptr;
    parcel->fan = fan;
    parcel->label = {++sequence_, envelope};
    if (line == nullptr) {
      loose_.push({key, reinterpret_cast<std::uintptr_t>(parcel)});
      if (key <= next_key_) find_next();
    } else if (line->head != nullptr) {
      std::exchange(line->tail, parcel)->next = parcel;
    } else {
      line->head = line->tail = parcel;
      open(*line);
      find_next();
    }
  }

  bool empty() const { return next_ == nullptr; }
  const Stamp<T>& next() const { return next_->stamp; }
  /// The key of next(), or no_key.
  Key next_key() const { return next_key_; }
  const Parcel* next_parcel() const { return next_; }
  /// All of them, in the order in which they were pushed.
  std::vector<Parcel*> in_sequence() const;

  /// The earliest parcel, which lives until release().
  [[gnu::always_inline]] Parcel& take() {
    Parcel* parcel = next_;
    if (next_key_ < line_key_) {
      loose_.pop();
    } else {
      Line& line = *heap_[0];
      line.head = parcel->next;
      if (line.head != nullptr && heap_.size() == 1) {
        line_key_ = line.head->key;
      } else {
        resort_first_line();
      }
    }
    parcel->next = std::exchange(taken_, parcel);
    find_next();
    return *parcel;
  }

  [[gnu::always_inline]] void release() {
    while (taken_ != nullptr) {
      Parcel* parcel = std::exchange(taken_, taken_->next);
      Depot& depot = *parcel->depot;
      if (depot.type->destroy != nullptr) depot.type->destroy(parcel->value());
      std::destroy_at(&parcel->stamp);
      parcel->next = std::exchange(depot.free, parcel);
    }
  }

 private:
  static Parcel* parcel_of(const Calendar::Entry& entry) {
    return reinterpret_cast<Parcel*>(entry.item);  // NOLINT(performance-no-int-to-ptr)
  }

  [[gnu::always_inline]] void find_next() {
    const Calendar::Entry* top = loose_.top();
    if (top != nullptr && top->key <= line_key_) {
      if (top->key < line_key_ && !loose_.top_is_shared()) [[likely]] {
        next_key_ = top->key;
        next_ = parcel_of(*top);
        return;
      }
      line_up_ties();
    }
    next_key_ = line_key_;
    next_ = heap_.empty() ? nullptr : heap_[0]->head;
  }

  // Defined in parcels.cpp, for each time type.
  static bool later(const Line* a, const Line* b);
  void open(Line& line);
  void resort_first_line();
  void line_up_ties();
  Parcel* allocate(Depot& depot);

  Parcel* next_ = nullptr;
  Key next_key_ = no_key;
  Parcel* taken_ = nullptr;
  std::uint64_t sequence_ = 0;

  /// The lines that hold something, and the key of the first one's head.
  Buffer<Line*> heap_;
  Key line_key_ = no_key;
  std::map<std::pair<Index, Index>, Line> lines_;
  std::deque<Line> temporary_lines_;
  std::vector<Line*> spare_lines_;
  std::vector<Parcel*> ties_;

  Arena arena_;
  std::map<const ValueType*, Depot> depots_;
  Calendar loose_{nullptr, 1, sizeof(Parcel)};
};

}  // namespace exadevs::detail
