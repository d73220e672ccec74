#pragma once

#include <exadevs/mpi/run.hpp>

#include <ostream>

namespace exadevs::test {

/// A model that cannot be run to its end, and the message that must say why.
struct Fault {
  std::string name;
  std::function<Model()> build;
  std::string message;
  Settings settings = {};

  friend void PrintTo(const Fault& fault, std::ostream* out) { *out << fault.name; }
};

const std::vector<Fault>& faults();

/// Collective. The message of the ModelError that the run throws on this rank.
std::string failure_of(Job& job, const std::function<Model()>& build, const RunOptions& options);

/// Six atomics `ring[i]` that pass a text of `bytes` letters round, `delay` a hop, `laps` times.
/// They report "hops" and "damaged", the number of texts that did not arrive as sent.
Model text_ring(std::size_t bytes, std::int64_t laps, const Time& delay);

}  // namespace exadevs::test
