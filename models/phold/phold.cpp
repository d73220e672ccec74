#include <exadevs/models/phold/phold.hpp>

namespace exadevs::models {

namespace {

Model build_phold(const Arguments& arguments, TimeKind kind) {
  Phold shape{
      .lps = static_cast<std::size_t>(arguments.integer("lps", 1, 4'000'000'000)),
      .start_events = static_cast<std::size_t>(arguments.integer("start_events", 0, 100'000'000)),
      .remote = arguments.real("remote", 0, 1),
      .lookahead = arguments.time("lookahead"),
      .mean = arguments.time("mean"),
      .resolution = arguments.time("resolution")};
  if (shape.mean.is_zero()) arguments.refuse("mean", "it must be above 0");
  if (shape.mean < shape.lookahead)
    arguments.refuse("mean", "it must be at least the lookahead, " + shape.lookahead.to_string());
  if (shape.resolution.is_zero()) arguments.refuse("resolution", "it must be above 0");
  if (!shape.resolution.is_rational()) arguments.refuse("resolution", "it must be rational");
  return with_time_type(kind, [&]<class T>() { return make_phold<T>(shape); });
}

}  // namespace

ModelEntry phold_entry() {
  return {
      .name = "phold",
      .summary = "The PHOLD benchmark: processes that pass events to one another at random",
      .parameters = {{"lps", "1024", "number of processes"},
                     {"start_events", "1", "events that each process starts with"},
                     {"remote", "0.5", "probability that an event goes to a random process"},
                     {"lookahead", "0.1", "least time between an event and the next"},
                     {"mean", "1", "mean time between an event and the next"},
                     {"resolution", "1ns", "what random delays are rounded to"}},
      .build = [](const Arguments& arguments) { return build_phold(arguments, TimeKind::exact); },
      .until = 1000,
      .build_on = build_phold};
}

}  // namespace exadevs::models
