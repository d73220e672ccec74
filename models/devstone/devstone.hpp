#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/core/model.hpp>
#include <exadevs/time/time.hpp>

#include <cstddef>
#include <cstdint>

namespace exadevs::models {

/// The DEVStone benchmark; docs/models.md gives its structure and its counts.
struct Devstone {
  enum class Type { li, hi, ho, ho_mod };

  Type type = Type::hi;
  std::size_t width = 1;
  std::size_t depth = 1;
  /// The CPU time that each internal and each external transition burns.
  Time int_work = {};
  Time ext_work = {};
  /// The seeder fires `events` times, `period` apart, from time 0.
  std::int64_t events = 1;
  Time period = {};
  /// The time advance of an atomic that has received something.
  Time delay = {};
};

Model make_devstone(const Devstone& shape, TimeKind kind = TimeKind::exact);
ModelEntry devstone_entry();

}  // namespace exadevs::models
