#pragma once

#include <exadevs/core/detail/buffer.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace exadevs::detail {

/// Hands out memory that never moves and is taken back all at once, for reuse.
class Arena {
 public:
  /// Room for `size` bytes at the returned address and for `header` bytes before it.
  /// `header` is a multiple of 8, and so is the address.
  void* allocate(std::size_t header, std::size_t size, std::size_t alignment) {
    const std::size_t needed = header + (size + 7) / 8 * 8 + (alignment > 8 ? alignment - 8 : 0);
    if (static_cast<std::size_t>(limit_ - next_) < needed) [[unlikely]] {
      next_chunk(needed);
    }
    char* start = std::exchange(next_, next_ + needed) + header;
    return alignment > 8 ? start + (-reinterpret_cast<std::uintptr_t>(start) & (alignment - 1))
                         : start;
  }

  /// Rises with each allocation since the last reset.
  std::uint64_t position_of(const void* allocated) const;

  void reset() {
    next_ = first_;
    limit_ = first_limit_;
    chunk_ = 0;
  }

 private:
  void next_chunk(std::size_t needed);

  char* next_ = nullptr;
  char* limit_ = nullptr;
  char* first_ = nullptr;
  char* first_limit_ = nullptr;
  std::size_t chunk_ = 0;
  std::vector<Buffer<char>> chunks_;
};

}  // namespace exadevs::detail
