#pragma once

#include <cstddef>
#include <vector>

namespace exadevs::detail {

/// Memory in huge pages if there is enough of it. For the few arrays that grow with
/// the model: with small pages, faults and TLB misses cost more than the events themselves.
void* allocate_pages(std::size_t bytes, std::size_t alignment);
void free_pages(void* memory, std::size_t bytes);

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class Other>
  explicit PageAllocator(const PageAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(allocate_pages(count * sizeof(T), alignof(T)));
  }
  void deallocate(T* memory, std::size_t count) { free_pages(memory, count * sizeof(T)); }
  bool operator==(const PageAllocator&) const = default;
};

template <class T>
using PageVector = std::vector<T, PageAllocator<T>>;

}  // namespace exadevs::detail
