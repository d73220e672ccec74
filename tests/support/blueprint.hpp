#pragma once

#include <exadevs/core/model.hpp>
#include <exadevs/core/settings.hpp>

#include "support/automaton.hpp"

#include <map>
#include <set>

namespace exadevs::test {

/// A coupled model and a run of it, as plain data. Every coupled model has a mixer's ports.
struct Blueprint {
  struct Member {
    std::string name;
    bool is_array = false;
    std::size_t count = 1;
    /// Both hold one entry for all elements, or one for each; one of them is empty.
    std::vector<Automaton> automata = {};
    std::vector<std::size_t> networks = {};
  };
  struct End {
    /// Empty for the coupled model itself.
    std::optional<std::size_t> member = {};
    std::size_t first = 0;
    std::size_t count = 1;
    std::size_t port = 0;
  };
  enum class Pattern { all, pairwise, addressed };
  struct Coupling {
    End from;
    End to;
    Pattern pattern = Pattern::all;
    Time delay = {};
  };
  struct Network {
    std::vector<Member> members;
    std::vector<Coupling> couplings;
    /// For classic semantics: who goes first, and who does when exactly some members are imminent.
    std::vector<std::string> priority;
    std::map<std::set<std::string>, std::string> exceptions;
  };
  struct Feed {
    Time time;
    Letter letter;
  };

  /// The first is the top model.
  std::vector<Network> networks;
  std::vector<Feed> feeds;
  Time until = Time::infinity();
  Semantics semantics = Semantics::parallel;
};

/// A well-formed model whose run ends. `size` scales the number of components.
Blueprint random_blueprint(std::uint64_t seed, std::size_t size = 1);

/// The blueprint as an exadevs model, which reports each atomic's final state as "state".
Model build(const Blueprint& blueprint);

}  // namespace exadevs::test
