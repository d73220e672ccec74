#pragma once

#include <exadevs/core/detail/post.hpp>
#include <exadevs/uncertainty/detail/region.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace exadevs::detail {

/// What a branch knows of an atomic model or of a message in flight, besides its bytes.
struct Marks {
  /// When it is due; infinite for a passive model.
  Time due;
  /// The unknowns in that and in the bytes, in ascending order.
  std::vector<Symbol> symbols = {};
  /// Bounds: the numbers by which the orders rank it, and the time of its last transition if it
  /// keeps that.
  std::vector<Time> keys = {};
  std::optional<Time> since = {};
};

/// Sets the symbols, given the uncertain times that were saved.
void mark_unknowns(Marks& marks, const std::vector<Time>& saved);

struct SavedAtomic {
  AtomicId id = 0;
  Marks marks;
  std::string bytes;
};

struct SavedParcel {
  Index fan = 0;
  Envelope envelope = {};
  Marks marks;
  std::string bytes;
};

/// All that decides a future, between two instants, in a form that no partition shows in. Branches
/// with the same bytes are explored once.
class Branch {
 public:
  struct Atomic {
    Marks marks;
    std::string_view bytes;
    /// Both, as they are saved.
    std::string_view record;
  };

  explicit Branch(const Unknowns& unknowns) : region(unknowns) {}

  /// Keeps views into `bytes`.
  void load(std::string_view bytes);

  /// What an instant has changed.
  struct Change {
    const Region& region;
    const Alive& alive;
    /// In ascending order of id.
    const std::vector<SavedAtomic>& atomics;
    const std::vector<const SavedParcel*>& parcels;
  };
  void save_after(const Change& change, Writer& out) const;

  /// The saved region under which the model is built, which uncertain parameters make several.
  std::string_view variant;
  /// Bounds: counts the instants, since a branch that has forgotten much could equal its ancestor.
  std::optional<std::uint64_t> depth;
  Region region;
  Alive alive;
  /// In the order in which they were sent.
  std::vector<SavedParcel> parcels;
  /// By id.
  std::vector<Atomic> atomics;
};

}  // namespace exadevs::detail
