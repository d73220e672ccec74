#pragma once

#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/uncertainty/detail/unknowns.hpp>
#include <exadevs/uncertainty/explore.hpp>

#include <tuple>

namespace exadevs::detail {

/// What is to be explored: the input events, and which numbers are uncertain. Rank 0 finds that
/// out by trying them on the model, and sends it to the groups.
class Problem {
 public:
  struct Event {
    enum class Value : std::uint8_t {
      /// The text is the value.
      known,
      /// The port's parser takes an uncertain number.
      uncertain,
      /// It is given the text of each whole number.
      spelt_out,
    };

    /// Its place among the events as they were given, which is its place in a bag.
    Index row = 0;
    std::string port;
    std::string text;
    std::string number;
    Value value = Value::known;
    /// It is just like the event before it, so that one can be taken to be no later.
    bool is_twin = false;
  };

  Problem() = default;
  /// Throws InputError for an event, a parameter or a question that does not suit the model.
  Problem(const ModelEntry& entry, const Arguments& arguments, const ExploreOptions& options);

  auto fields() { return std::tie(events, parameters, unknowns, atomics, structure, questions); }

  /// The arguments, with `value` giving the uncertain ones by their symbols.
  Arguments bind(Arguments arguments, const std::function<Time(Symbol)>& value) const;
  Symbol symbol_of_parameter(std::size_t number) const {
    return Unknowns::time_of(unknowns.events) + number;
  }
  const Interval& time_of(Index event) const {
    return unknowns.declared[Unknowns::time_of(event)].range;
  }

  /// In order of their earliest times.
  std::vector<Event> events;
  /// The names of the uncertain ones.
  std::vector<std::string> parameters;
  Unknowns unknowns;
  std::uint64_t atomics = 0;
  /// The model's fingerprint, with a value from each uncertain parameter's range.
  std::uint64_t structure = 0;
  /// Those of the options, each with whether it is about a port.
  std::vector<std::pair<Question, bool>> questions;

 private:
  class Collector;

  void check(Question question, const FlatModel& model, const Time& until);
};

/// A value in the range that is plain to read.
Time sample_of(const Interval& range, bool is_whole);

}  // namespace exadevs::detail
