#pragma once

#include <exadevs/core/modelling.hpp>

#include <deque>

/// Sends the jobs 1, 2, 3, ..., one in each period.
struct Source {
  struct Ports {
    exadevs::Output<int> out{"out"};
  };

  exadevs::Time period;
  int next = 1;

  exadevs::Time time_advance() const { return period; }
  void output(Ports& ports) const { ports.out.send(next); }
  void internal() { ++next; }
};

/// Serves jobs one at a time, in order of arrival.
struct Station {
  struct Ports {
    exadevs::Input<int> in{"in"};
    exadevs::Output<int> done{"done"};
  };

  exadevs::Time service;
  exadevs::Time spent = 0;
  std::deque<int> jobs = {};
  int served = 0;

  exadevs::Time time_advance() const {
    return jobs.empty() ? exadevs::Time::infinity() : service - spent;
  }
  void output(Ports& ports) const { ports.done.send(jobs.front()); }
  void internal() {
    jobs.pop_front();
    spent = 0;
    ++served;
  }
  void external(const Ports& ports, const exadevs::Time& elapsed) {
    if (!jobs.empty()) spent += elapsed;
    for (const int job : ports.in) jobs.push_back(job);
  }
  void report(exadevs::Results& results) const { results.add("served", served); }
};
