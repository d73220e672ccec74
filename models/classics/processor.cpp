#include <exadevs/core/modelling.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <deque>

namespace exadevs::models {
namespace {

struct ProcessorPorts {
  Input<std::int64_t> in{"in"};
  Output<std::int64_t> out{"out"};
};

struct JobProcessor {
  using Ports = ProcessorPorts;

  Time duration;
  /// Of the first job, as of the last transition.
  Time remaining = duration;
  std::deque<std::int64_t> jobs = {};

  Time time_advance() const { return jobs.empty() ? Time::infinity() : remaining; }
  void output(Ports& ports) const { ports.out.send(jobs.front()); }
  void internal() {
    jobs.pop_front();
    remaining = duration;
  }
  void external(const Ports& ports, const Time& elapsed) {
    if (!jobs.empty()) remaining -= elapsed;
    jobs.insert(jobs.end(), ports.in.begin(), ports.in.end());
  }

  void show(StateFields& fields) const {
    std::string queue;
    for (const std::int64_t job : jobs) queue += (queue.empty() ? "" : " ") + std::to_string(job);
    fields.add("jobs", '(' + queue + ')');
    fields.add("remaining", time_advance());
  }
  void report(Results& results) const { results.add("unfinished", jobs.size()); }
};

Model build_processor(const Arguments& arguments) {
  const Time duration = arguments.time("duration");
  JobProcessor initial{duration};
  for (std::int64_t job = arguments.integer("queued", 0, 1'000'000); job > 0; --job)
    initial.jobs.push_back(-job);
  Coupled<ProcessorPorts> top;
  const auto processor = top.add("processor", std::move(initial));
  top.connect(top->in, processor->in);
  top.connect(processor->out, top->out);
  return top;
}

}  // namespace

ModelEntry processor_entry() {
  return {
      .name = "processor",
      .summary = "Queues the job numbers that arrive on 'in', and sends each on 'out' when done",
      .parameters = {{"duration", "1", "How long each job takes"},
                     {"queued", "0", "Jobs that are there at the start, numbered up to -1"}},
      .build = build_processor};
}

}  // namespace exadevs::models
