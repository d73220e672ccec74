#pragma once

#include <exadevs/core/modelling.hpp>

#include <deque>

/// Serves jobs one at a time, in order of arrival.
struct Processor {
  struct Ports {
    exadevs::Input<int> in{"in"};
    exadevs::Output<int> done{"done"};
  };

  exadevs::Time service;
  exadevs::Time spent = 0;
  std::deque<int> jobs = {};

  exadevs::Time time_advance() const {
    return jobs.empty() ? exadevs::Time::infinity() : service - spent;
  }
  void output(Ports& ports) const { ports.done.send(jobs.front()); }
  void internal() {
    jobs.pop_front();
    spent = 0;
  }
  void external(const Ports& ports, const exadevs::Time& elapsed) {
    if (!jobs.empty()) spent += elapsed;
    for (const int job : ports.in) jobs.push_back(job);
  }
  void report(exadevs::Results& results) const { results.add("unfinished", jobs.size()); }
};
