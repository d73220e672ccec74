#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <type_traits>
#include <utility>

namespace exadevs::detail {

/// A vector of plain data for the hot paths: it grows in place and leaves new elements unwritten,
/// so capacity that is never used costs no memory.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { std::free(begin_); }

  T* begin() const { return begin_; }
  T* end() const { return end_; }
  T& back() const { return end_[-1]; }
  T& operator[](std::size_t index) const { return begin_[index]; }
  bool empty() const { return begin_ == end_; }
  std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  std::size_t capacity() const { return static_cast<std::size_t>(limit_ - begin_); }

  /// Appends `count` unwritten elements and returns the first.
  T* extend(std::size_t count) {
    if (static_cast<std::size_t>(limit_ - end_) < count) [[unlikely]] {
      reserve(std::max(size() + count, 2 * capacity()));
    }
    return std::exchange(end_, end_ + count);
  }
  void push_back(const T& value) { *extend(1) = value; }
  /// Appends into capacity that the caller has reserved.
  void push_reserved(const T& value) { *end_++ = value; }
  void pop_back() { --end_; }
  void truncate(T* end) { end_ = end; }
  void clear() { end_ = begin_; }

  [[gnu::noinline]] void reserve(std::size_t capacity) {
    if (capacity <= this->capacity()) return;
    const std::size_t used = size();
    void* grown = std::realloc(static_cast<void*>(begin_), capacity * sizeof(T));
    if (grown == nullptr) throw std::bad_alloc();
    begin_ = static_cast<T*>(grown);
    end_ = begin_ + used;
    limit_ = begin_ + capacity;
  }

  void swap(Buffer& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
  }

 private:
  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

}  // namespace exadevs::detail
