#pragma once

#include <exadevs/core/detail/pages.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
  /// For an array that grows with the model; see allocate_pages.
  explicit Buffer(std::size_t capacity)
      : begin_(static_cast<T*>(allocate_pages(capacity * sizeof(T), alignof(T)))),
        end_(begin_),
        limit_(begin_ + capacity),
        is_paged_(true) {}
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { is_paged_ ? free_pages(begin_, capacity() * sizeof(T)) : std::free(begin_); }

  T* begin() const { return begin_; }
  T* end() const { return end_; }
  T& back() const { return end_[-1]; }
  T& operator[](std::size_t index) const { return begin_[index]; }
  bool empty() const { return begin_ == end_; }
  std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  std::size_t capacity() const { return static_cast<std::size_t>(limit_ - begin_); }

  /// Appends `count` unwritten elements and returns the first.
  T* extend(std::size_t count) {
    if (address(end_) + count * sizeof(T) > address(limit_)) [[unlikely]] {
      grow(count);
    }
    return std::exchange(end_, end_ + count);
  }
  void push_back(T value) { end_ != limit_ ? push_reserved(value) : grow_and_push(value); }
  /// Appends into capacity that the caller has reserved.
  void push_reserved(const T& value) { *end_++ = value; }
  void pop_back() { --end_; }
  void truncate(T* end) { end_ = end; }
  void clear() { end_ = begin_; }

  void reserve(std::size_t capacity) {
    if (capacity <= this->capacity()) return;
    if (is_paged_) {
      Buffer larger(capacity);
      std::copy(begin_, end_, larger.extend(size()));
      return swap(larger);
    }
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
    std::swap(is_paged_, other.is_paged_);
  }

 private:
  static std::uintptr_t address(const T* pointer) {
    return reinterpret_cast<std::uintptr_t>(pointer);
  }
  [[gnu::noinline]] void grow(std::size_t count) {
    reserve(std::max(size() + count, 2 * capacity()));
  }

  /// Nothing is left to do after it, so that its callers need save no registers.
  [[gnu::noinline]] void grow_and_push(T value) { *extend(1) = value; }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
  bool is_paged_ = false;
};

}  // namespace exadevs::detail
