#include <exadevs/core/detail/arena.hpp>

namespace exadevs::detail {

void Arena::next_chunk(std::size_t needed) {
  constexpr std::size_t first_size = std::size_t{64} << 10;
  constexpr std::size_t later_size = std::size_t{3968} << 10;  // Two huge pages, less the stagger.
  if (!chunks_.empty()) ++chunk_;
  while (chunk_ < chunks_.size() && chunks_[chunk_].capacity() < needed) ++chunk_;
  if (chunk_ == chunks_.size()) {
    chunks_.emplace_back(std::max(needed, chunks_.empty() ? first_size : later_size));
  }
  next_ = chunks_[chunk_].begin();
  limit_ = next_ + chunks_[chunk_].capacity();
  if (chunk_ == 0) {
    first_ = next_;
    first_limit_ = limit_;
  }
}

std::uint64_t Arena::position_of(const void* allocated) const {
  std::uint64_t before = 0;
  for (const Buffer<char>& chunk : chunks_) {
    const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(allocated) -
                                  reinterpret_cast<std::uintptr_t>(chunk.begin());
    if (offset < chunk.capacity()) return before + offset;
    before += chunk.capacity();
  }
  return before;
}

}  // namespace exadevs::detail
