#pragma once

#include <exadevs/text/error.hpp>

#include <cstdint>
#include <string>

namespace exadevs::ddml {

/// A file's name, and its content as UTF-8.
struct Source {
  std::string name;
  std::string text;
};

/// A byte of a source, which must outlive it. Without a source it is nowhere.
struct Position {
  const Source* source = nullptr;
  std::size_t offset = 0;

  /// Columns count characters.
  text::Place place() const;
};

/// An error in a model file, found while reading it or while running it.
class Fault : public InputError {
 public:
  Fault(const Position& where, const std::string& cause) : Fault(where.place(), cause) {}
  Fault(text::Place place, std::string cause)
      : InputError(place, cause), place_(std::move(place)), cause_(std::move(cause)) {}

  const text::Place& place() const { return place_; }
  const std::string& cause() const { return cause_; }

 private:
  text::Place place_;
  std::string cause_;
};

}  // namespace exadevs::ddml
