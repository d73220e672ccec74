#pragma once

#include <exadevs/core/modelling.hpp>

/// Sends the jobs 1, 2, 3, ..., one in each period.
struct Generator {
  struct Ports {
    exadevs::Output<int> out{"out"};
  };

  exadevs::Time period;
  int next = 1;

  exadevs::Time time_advance() const { return period; }
  void output(Ports& ports) const { ports.out.send(next); }
  void internal() { ++next; }
};
