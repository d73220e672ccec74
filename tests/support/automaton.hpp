#pragma once

#include <exadevs/time/time.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// What the atomic models of a random model do. The reference and exadevs run these same functions.
namespace exadevs::test {

using Value = std::variant<std::int64_t, std::string, std::vector<int>>;
/// In the order of Value's alternatives.
enum class Payload { integer, text, list };

std::string to_text(const Value& value);

struct PortSpec {
  std::string name;
  Payload payload;
};

/// Each is a C++ type of its own in exadevs, and takes other paths through the kernel.
enum class Species {
  relay,   // one input; no elapsed time, no context, the default confluent transition
  scribe,  // one input, of text; elapsed time
  mixer,   // inputs of all types; elapsed time, context and its own confluent transition
  hub,     // ports chosen at run time
  halter,  // a relay that may halt the run
};

const std::vector<PortSpec>& inputs_of(Species species);
const std::vector<PortSpec>& outputs_of(Species species);

/// The sets from which time advances and delays are drawn.
enum class Pace { ties, bursts, fractions, same_double, wide, scattered, primes };
Time duration_of(Pace pace, std::uint64_t choice);

struct Letter {
  std::size_t port;
  Value value;
  std::optional<std::size_t> address = {};
  Time delay = {};
};
/// Ports in order of declaration.
using Bag = std::vector<Letter>;

/// Its hash depends on everything it has seen, and on the order. It is passive once out of fuel.
struct Automaton {
  Species species = Species::relay;
  std::uint64_t hash = 0;
  int fuel = 0;
  Pace pace = Pace::ties;
  /// Replaces `pace` when little fuel is left, which brings a new scale into a run.
  Pace last_pace = Pace::ties;
  std::size_t addresses = 1;
  bool delays_letters = false;
  Time sigma = {};
  std::int64_t transitions = 0;
  /// Then it can be explored, as it never reads a time as text.
  bool only_compares_times = false;

  void initialize();
  std::vector<Letter> output() const;
  std::optional<std::string> halt_reason() const;
  void internal();
  void external(const Bag& bag, const std::optional<Time>& elapsed);
  void confluent(const Bag& bag);
  void notice(const Time& now, const std::string& path, std::size_t index);

  std::string text() const;

 private:
  void absorb(std::uint64_t word);
  void absorb(const std::string& text);
  void absorb_time(const Time& time);
  void reschedule();
};

}  // namespace exadevs::test
