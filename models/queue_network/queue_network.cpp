#include <exadevs/core/modelling.hpp>
#include <exadevs/models/detail/entries.hpp>

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

namespace exadevs::models {
namespace {

struct Job {
  std::uint32_t origin = 0;
  std::uint32_t visits = 0;
  Time created;
};

Time exponential_time(double mean, Context& context) {
  return Time::nearest(context.random().exponential(mean), 1_ns);
}

struct Source {
  struct Ports {
    Output<Job> out{"out"};
  };

  double mean_interval = 0;
  Time interval = {};
  Job next = {};

  void initialize(Context& context) {
    next.origin = static_cast<std::uint32_t>(context.index());
    internal(context);
  }

  Time time_advance() const { return interval; }
  void output(Ports& ports) const { ports.out.send(next); }

  void internal(Context& context) {
    interval = exponential_time(mean_interval, context);
    next.created = context.now() + interval;
  }
};

struct Server {
  struct Ports {
    Input<Job> in{"in"};
    Output<Job> out{"out"};
  };

  double mean_service = 0;
  std::deque<Job> queue = {};
  Time remaining = Time::infinity();

  Time time_advance() const { return remaining; }
  void output(Ports& ports) const { ports.out.send(queue.front()); }

  void internal(Context& context) {
    queue.pop_front();
    remaining = queue.empty() ? Time::infinity() : exponential_time(mean_service, context);
  }

  void external(const Ports& ports, const Time& elapsed, Context& context) {
    remaining = queue.empty() ? exponential_time(mean_service, context) : remaining - elapsed;
    for (const Job& job : ports.in) queue.push_back(job);
  }
};

/// Sends a served job on to a random site, or lets it leave.
struct Router {
  struct Ports {
    Input<Job> in{"in"};
    Output<Job> onward{"onward"};
    Output<Job> done{"done"};
  };
  struct Routed {
    Job job;
    /// `sites` for a job that leaves.
    std::uint64_t site = 0;
  };

  std::uint64_t sites = 0;
  double forward = 0;
  std::vector<Routed> routed = {};

  Time time_advance() const { return routed.empty() ? Time::infinity() : 0; }

  void output(Ports& ports) const {
    for (const auto& [job, site] : routed)
      site == sites ? ports.done.send(job) : ports.onward.send_to(site, job);
  }

  void internal() { routed.clear(); }

  void external(const Ports& ports, Context& context) {
    for (Job job : ports.in) {
      ++job.visits;
      routed.push_back({std::move(job),
                        context.random().chance(forward) ? context.random().below(sites) : sites});
    }
  }
};

/// Measures the jobs that leave, and writes a line about each.
struct Sink {
  struct Ports {
    Input<Job> in{"in"};
    Output<std::string> note{"note"};
  };

  std::int64_t jobs = 0;
  std::int64_t visits = 0;
  Time sojourn = {};
  std::vector<Job> unnoted = {};

  Time time_advance() const { return unnoted.empty() ? Time::infinity() : 0; }

  void output(Ports& ports) const {
    for (const Job& job : unnoted)
      ports.note.send("a job from site " + std::to_string(job.origin) + " has left");
  }

  void internal() { unnoted.clear(); }

  void external(const Ports& ports, Context& context) {
    for (const Job& job : ports.in) {
      ++jobs;
      visits += job.visits;
      sojourn += context.now() - job.created;
      unnoted.push_back(job);
    }
  }

  void report(Results& results) const {
    results.add("jobs", jobs);
    results.add("visits", visits);
    results.add("total_sojourn", sojourn);
  }
};

struct Log {
  struct Ports {
    Input<std::string> in{"in"};
  };

  std::int64_t lines = 0;
  std::string last = {};

  void external(const Ports& ports) {
    lines += static_cast<std::int64_t>(ports.in.size());
    last = ports.in.back();
  }

  void report(Results& results) const { results.add("notes", lines); }
};

struct SitePorts {
  Input<Job> in{"in"};
  Output<Job> out{"out"};
};

Model build_queue_network(const Arguments& arguments) {
  const auto sites = static_cast<std::size_t>(arguments.integer("sites", 1, 10'000'000));
  const auto mean = [&arguments](const std::string& name) {
    if (arguments.time(name).is_zero()) arguments.refuse(name, "it must be above 0");
    return arguments.time(name).to_double();
  };

  Coupled<SitePorts> site;
  const auto source = site.add("source", Source{mean("interval")});
  const auto server = site.add("server", Server{mean("service")});
  const auto router = site.add("router", Router{sites, arguments.real("forward", 0, 1)});
  const auto sink = site.add("sink", Sink{});
  const auto log = site.add("log", Log{});
  site.connect(source->out, server->in);
  site.connect(site->in, server->in);
  site.connect(server->out, router->in);
  site.connect(router->onward, site->out);
  site.connect(router->done, sink->in);
  site.connect(sink->note, log->in);

  Coupled top;
  const auto all = top.add_array("site", sites, site);
  top.connect_addressed(all->out, all->in, arguments.time("transit"));
  return top;
}

}  // namespace

ModelEntry queue_network_entry() {
  return {
      .name = "queue-network",
      .summary = "An open network of queues, each with a source, a server, a router and a sink",
      .parameters = {{"sites", "1024", "number of queues"},
                     {"interval", "1", "mean time between new jobs at a site"},
                     {"service", "0.4", "mean service time"},
                     {"forward", "0.5", "probability that a served job goes on to a random site"},
                     {"transit", "0.1", "time that a job takes between sites"}},
      .build = build_queue_network,
      .until = 1000};
}

}  // namespace exadevs::models
