#pragma once

#include <exadevs/core/detail/buffer.hpp>

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace exadevs::detail {

class Writer {
 public:
  /// A canonical writer gives equal values equal bytes, which digests need and transport does not.
  explicit Writer(bool canonical = false) : canonical_(canonical) {}
  /// Writes times and sizes in few bytes, and equal times alike. Most are to be on `scale`.
  static Writer packed(std::int64_t scale) {
    Writer writer;
    writer.packing_ = scale;
    return writer;
  }

  void write(const void* data, std::size_t size) {
    if (size != 0) std::memcpy(bytes_.extend(size), data, size);
  }
  template <class T>
  void put(const T& plain) {
    write(&plain, sizeof plain);
  }
  /// Seven bits to a byte.
  void put_short(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes_.push_back(static_cast<char>(number | 0x80));
    bytes_.push_back(static_cast<char>(number));
  }
  void put_size(std::uint64_t size) { packing_ == 0 ? put(size) : put_short(size); }
  void put_text(std::string_view text) {
    put_size(text.size());
    write(text.data(), text.size());
  }

  bool canonical() const { return canonical_; }
  /// The scale of a packed writer, and otherwise 0.
  std::int64_t packing() const { return packing_; }
  bool empty() const { return bytes_.empty(); }
  std::size_t size() const { return bytes_.size(); }
  std::string_view view() const { return {bytes_.begin(), bytes_.size()}; }
  void truncate(std::size_t size) { bytes_.truncate(bytes_.begin() + size); }
  void clear() { bytes_.clear(); }

 private:
  Buffer<char> bytes_;
  bool canonical_;
  std::int64_t packing_ = 0;
};

class Reader {
 public:
  /// `packing` is the writer's.
  explicit Reader(std::string_view bytes, std::int64_t packing = 0)
      : rest_(bytes), packing_(packing) {}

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
  std::uint64_t get_short() {
    std::uint64_t number = 0;
    for (unsigned shift = 0;; shift = (shift + 7) % 64) {
      const auto byte = get<std::uint8_t>();
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return number;
    }
  }
  std::uint64_t get_size() { return packing_ == 0 ? get<std::uint64_t>() : get_short(); }
  std::string_view get_text() { return take(get_size()); }

  std::int64_t packing() const { return packing_; }
  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  std::int64_t packing_;
};

}  // namespace exadevs::detail
