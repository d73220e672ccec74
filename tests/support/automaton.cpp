#include "support/automaton.hpp"

#include <array>

namespace exadevs::test {
namespace {

std::uint64_t scramble(std::uint64_t x) {
  for (int round = 0; round < 3; ++round) x = (x ^ (x >> 29)) * 6364136223846793005 + 1;
  return x ^ (x >> 32);
}

Value value_of(Payload payload, std::uint64_t draw) {
  const auto small = static_cast<int>(draw % 1000);
  if (payload == Payload::integer) return std::int64_t{small};
  // Long enough, at times, to live on the heap.
  if (payload == Payload::text) return std::string(small % 30, 'w') + std::to_string(small);
  return std::vector<int>(small % 4, small);
}

}  // namespace

std::string to_text(const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return std::to_string(*integer);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  std::string list;
  for (const int item : std::get<std::vector<int>>(value))
    list += (list.empty() ? "" : ", ") + std::to_string(item);
  return '[' + list + ']';
}

const std::vector<PortSpec>& inputs_of(Species species) {
  using enum Payload;
  static const std::array<std::vector<PortSpec>, 5> inputs{
      {{{"in", integer}},
       {{"hear", text}},
       {{"a", integer}, {"hear", text}, {"b", integer}, {"take", list}},
       {{"in0", integer}, {"in1", integer}},
       {{"in", integer}}}};
  return inputs.at(static_cast<std::size_t>(species));
}

const std::vector<PortSpec>& outputs_of(Species species) {
  using enum Payload;
  static const std::array<std::vector<PortSpec>, 5> outputs{
      {{{"out", integer}},
       {{"say", text}, {"out", integer}},
       {{"x", integer}, {"say", text}, {"y", integer}, {"give", list}},
       {{"out0", integer}, {"out1", integer}},
       {{"out", integer}}}};
  return outputs.at(static_cast<std::size_t>(species));
}

Time duration_of(Pace pace, std::uint64_t choice) {
  const auto among = [choice](const std::vector<Time>& times) {
    return times[choice % times.size()];
  };
  const Time atto = 1_fs / 1000;
  switch (pace) {
    case Pace::ties:
      return among({0, 1, 1, 2, 3});
    case Pace::bursts:
      return among({0, 0, 0, 0, 1});
    case Pace::fractions:
      return among({0, 0.1_s, 250_ms, 0.5_s, Time::ratio(1, 3), Time::ratio(2, 3), 1});
    case Pace::same_double:
      return among({0, 1, 1 + atto, 1 - atto, 1 + atto / 1000, atto});
    case Pace::wide:
      return among({0, 1_fs, 1, 8766_h * 1'000'000'000, Time::ratio(1, 3)});
    case Pace::scattered:
      return 1_ms * static_cast<std::int64_t>(choice % 2000);
    case Pace::primes:
      break;
  }
  return among({Time::ratio(1, 11), Time::ratio(5, 13), Time::ratio(1'000'003, 4'294'967'311)});
}

void Automaton::initialize() {
  absorb(0);
  reschedule();
}

std::vector<Letter> Automaton::output() const {
  const std::vector<PortSpec>& ports = outputs_of(species);
  std::vector<Letter> letters;
  std::uint64_t draw = scramble(hash);
  for (int left = std::array{0, 1, 1, 1, 2, 2, 3, 5}[draw % 8]; left > 0; --left) {
    draw = scramble(draw);
    const std::size_t port = draw % ports.size();
    letters.push_back({port, value_of(ports[port].payload, draw >> 8), (draw >> 40) % addresses});
    if (delays_letters) letters.back().delay = duration_of(pace, draw >> 20);
  }
  return letters;
}

std::optional<std::string> Automaton::halt_reason() const {
  if (species != Species::halter || transitions < 3 || (hash >> 20) % 4 != 0) return std::nullopt;
  return "tired of " + (only_compares_times ? std::to_string(hash) : text());
}

void Automaton::internal() {
  ++transitions;
  absorb(1);
  reschedule();
}

void Automaton::external(const Bag& bag, const std::optional<Time>& elapsed) {
  ++transitions;
  for (const Letter& letter : bag) {
    absorb(letter.port);
    absorb(to_text(letter.value));
  }
  if (elapsed) absorb_time(*elapsed);
  if (elapsed && !sigma.is_infinite() && hash % 2 == 0) {
    sigma -= *elapsed;
  } else {
    reschedule();
  }
}

void Automaton::confluent(const Bag& bag) {
  external(bag, std::nullopt);
  internal();
}

void Automaton::notice(const Time& now, const std::string& path, std::size_t index) {
  absorb_time(now);
  absorb(path);
  absorb(index);
}

std::string Automaton::text() const { return std::to_string(hash) + '+' + sigma.to_string(); }

void Automaton::absorb(std::uint64_t word) { hash = scramble(hash + word); }

void Automaton::absorb(const std::string& text) {
  for (const char letter : text) absorb(static_cast<std::uint64_t>(letter));
}

void Automaton::absorb_time(const Time& time) {
  if (!only_compares_times) return absorb(time.to_string());
  absorb(hash % 4 == 0 ? time == 1 : time < 1.5_s);
}

void Automaton::reschedule() {
  const bool rests = fuel == 0 || (hash >> 4) % 8 == 0;
  sigma = rests ? Time::infinity() : duration_of(--fuel < 5 ? last_pace : pace, hash >> 8);
}

}  // namespace exadevs::test
