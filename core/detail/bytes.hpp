#pragma once

#include <exadevs/core/detail/buffer.hpp>

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace exadevs::detail {

class Writer {
 public:
  enum class Form {
    quick,
    /// Equal times give equal bytes.
    reduced,
    /// So do all equal values, which digests need; a hash container loses its order.
    canonical,
  };

  explicit Writer(Form form = Form::quick) : form_(form) {}

  void write(const void* data, std::size_t size) {
    if (size != 0) std::memcpy(bytes_.extend(size), data, size);
  }
  template <class T>
  void put(const T& plain) {
    write(&plain, sizeof plain);
  }
  void put_text(std::string_view text) {
    put<std::uint64_t>(text.size());
    write(text.data(), text.size());
  }

  bool reduces_times() const { return form_ != Form::quick; }
  bool canonical() const { return form_ == Form::canonical; }
  bool empty() const { return bytes_.empty(); }
  std::size_t size() const { return bytes_.size(); }
  std::string_view view() const { return {bytes_.begin(), bytes_.size()}; }
  void truncate(std::size_t size) { bytes_.truncate(bytes_.begin() + size); }
  void clear() { bytes_.clear(); }

 private:
  Buffer<char> bytes_;
  Form form_;
};

class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) [[unlikely]] {
      throw std::runtime_error("serialised data ends too early");
    }
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    return taken;
  }
  void read(void* data, std::size_t size) {
    if (size != 0) std::memcpy(data, take(size).data(), size);
  }
  template <class T>
  T get() {
    T plain;
    read(&plain, sizeof plain);
    return plain;
  }
  std::string_view get_text() { return take(get<std::uint64_t>()); }

  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

}  // namespace exadevs::detail
