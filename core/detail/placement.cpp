#include <exadevs/core/detail/placement.hpp>

namespace exadevs::detail {

Placement::Placement(const std::vector<Piece>& pieces, Index ranks) : ranks_(ranks) {
  std::vector<Index> owned(ranks);
  AtomicId size = 0;
  for (const auto [count, rank] : pieces) {
    if (count == 0) continue;
    if (runs_.empty() || runs_.back().rank != rank) runs_.push_back({size, rank, owned[rank]});
    owned[rank] += count;
    size += count;
  }
  runs_.push_back({size, none, 0});

  // Enough entries that most lead straight to the right run.
  const std::size_t entries = std::max<std::size_t>(runs_.size(), 1024);
  while ((size >> shift_) > entries) ++shift_;
  Index run = 0;
  for (std::uint64_t id = 0; id < size; id += std::uint64_t{1} << shift_) {
    while (runs_[run].last() <= id) ++run;
    directory_.push_back(run);
  }
}

}  // namespace exadevs::detail
