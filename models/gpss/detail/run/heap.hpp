#pragma once

#include <exadevs/gpss/detail/run/state.hpp>

namespace exadevs::gpss {

/// The order of the chains: by priority or time, and then first come, first served.
struct GoesLater {
  bool operator()(const Ticket& a, const Ticket& b) const {
    return a.priority != b.priority ? a.priority < b.priority : a.order > b.order;
  }
  bool operator()(const Event& a, const Event& b) const {
    const auto order = a.due <=> b.due;
    return order != 0 ? order > 0 : a.order > b.order;
  }
};

// Most chains are short, and then the standard library's heaps move each item several times over.
template <class T>
inline void heap_push(std::vector<T>& heap, T item) {
  std::size_t at = heap.size();
  heap.emplace_back();
  for (; at > 0 && GoesLater()(heap[(at - 1) / 2], item); at = (at - 1) / 2)
    heap[at] = std::move(heap[(at - 1) / 2]);
  heap[at] = std::move(item);
}

template <class T>
void heap_pop(std::vector<T>& heap) {
  const std::size_t last = heap.size() - 1;
  std::size_t at = 0;
  for (std::size_t child = 1; child < last; child = 2 * at + 1) {
    child += child + 1 < last && GoesLater()(heap[child], heap[child + 1]) ? 1 : 0;
    if (!GoesLater()(heap[last], heap[child])) break;
    heap[at] = std::move(heap[child]);
    at = child;
  }
  if (at != last) heap[at] = std::move(heap[last]);
  heap.pop_back();
}

}  // namespace exadevs::gpss
