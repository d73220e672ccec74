#pragma once

#include <exadevs/gpss/detail/run/state.hpp>

#include <algorithm>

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

template <class T>
void heap_push(std::vector<T>& heap, T item) {
  heap.push_back(std::move(item));
  if (heap.size() > 1) std::push_heap(heap.begin(), heap.end(), GoesLater());
}

template <class T>
void heap_pop(std::vector<T>& heap) {
  if (heap.size() > 1) std::pop_heap(heap.begin(), heap.end(), GoesLater());
  heap.pop_back();
}

}  // namespace exadevs::gpss
