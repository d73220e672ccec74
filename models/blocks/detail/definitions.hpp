#pragma once

#include <exadevs/blocks/library.hpp>

// `library()`, `exadevs list` and docs/blocks.md are made from these.
namespace exadevs::blocks {

struct Definition {
  ddml::NativeType type;
  /// What it does, also with a bag of messages and in a confluent event.
  std::string behaviour;
  /// How C++ constructs it.
  std::string constructor;
  /// What it adds to the summary.
  std::string results = {};
};

struct Group {
  std::string name;
  std::vector<Definition> blocks;
};

const std::vector<Group>& groups();

/// Such as `delay(value)` for a formula, and else the name.
std::string signature(const ddml::NativeParameter& parameter);
/// Each call that draws, such as `gamma(shape, scale)`, and what it gives.
std::vector<std::pair<std::string, std::string>> distributions();

}  // namespace exadevs::blocks
