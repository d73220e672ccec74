#include <exadevs/core/detail/pages.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace exadevs::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

bool is_large(std::size_t bytes) { return bytes >= huge_page / 8; }

std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// Arrays that are walked side by side would fight over the same cache sets if all began alike.
std::size_t stagger() {
  static std::atomic<std::size_t> count = 0;
  return count++ % 14 * (4096 + 576);
}

}  // namespace

void* allocate_pages(std::size_t bytes, std::size_t alignment) {
  const std::size_t offset = is_large(bytes) ? round_up(stagger(), alignment) : 0;
  const std::size_t unit =
      is_large(bytes) ? huge_page : std::max(alignment, alignof(std::max_align_t));
  const std::size_t size = round_up(std::max<std::size_t>(offset + bytes, 1), unit);
  auto* memory = static_cast<char*>(std::aligned_alloc(unit, size));
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (is_large(bytes)) madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory + offset;
}

void free_pages(void* memory, std::size_t bytes) {
  const std::size_t offset =
      is_large(bytes) ? reinterpret_cast<std::uintptr_t>(memory) % huge_page : 0;
  std::free(static_cast<char*>(memory) - offset);
}

}  // namespace exadevs::detail
