#include <exadevs/core/modelling.hpp>
#include <exadevs/core/time_types.hpp>

// Compiling this file must give an error that matches each "Refused" comment.
using namespace exadevs;

struct Pipe {
  Input<int> in{"in"};
  Output<int> out{"out"};
  Output<long> wide{"wide"};
};

struct Sound {
  using Ports = Pipe;
  int count = 0;
};

// Refused: time_advance must return a Time
struct RoundedAdvance : Sound {
  double time_advance() const { return 0.1 * count; }
};

// Refused: declare it as: void output
struct MutableOutput : Sound {
  void output(Ports& ports) { ports.out.send(count++); }
};

// Refused: Output<int>::send|Output<int>' as 'this'|call to 'send'
struct SendsInExternal : Sound {
  void external(const Ports& ports) { ports.out.send(++count); }
};

// Refused: declare it as: void external
struct MutablePortsInExternal : Sound {
  void external(Ports& ports) { ports.out.send(++count); }
};

// Refused: declare it as: Time time_advance
struct MutableAdvanceInFinalClass final : Sound {
  Time time_advance() { return ++count; }
};

// Refused: must return references
struct FieldsByValue : Sound {
  auto fields() { return std::tuple(count); }
};

void use_all(Coupled<>& top) {
  top.add("a", RoundedAdvance{});
  top.add("b", MutableOutput{});
  top.add("c", MutablePortsInExternal{});
  top.add("d", MutableAdvanceInFinalClass{});
  top.add("e", FieldsByValue{});
  const auto sound = top.add("f", Sound{});
  // Refused: must join ports of the same message type
  top.connect(sound->wide, sound->in);
}

// Refused: no floating-point type holds this literal exactly
const SafeFloat<double> tenth = 0.1_sf;

// Refused: these scales have no common one
const Rsfp<agreement::Static<RsfpScale(1, 4'294'967'291), RsfpScale(1, 3)>> unagreed;
