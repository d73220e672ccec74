#include <exadevs/core/modelling.hpp>

// A sound model, into which each macro brings one mistake that must not compile.
namespace {

using namespace exadevs;

struct Pipe {
  Input<int> in{"in"};
  Output<int> out{"out"};
  Output<long> wide{"wide"};
};

struct Relay {
  using Ports = Pipe;

  int count = 0;

#ifdef DOUBLE_TIME_ADVANCE
  double time_advance() const { return 0.1 * count; }
#else
  Time time_advance() const { return 0.1_s * count; }
#endif

#ifdef MUTABLE_OUTPUT
  void output(Ports& ports) { ports.out.send(count++); }
#else
  void output(Ports& ports) const { ports.out.send(count); }
#endif

#if defined(SEND_IN_EXTERNAL)
  void external(const Ports& ports) { ports.out.send(++count); }
#elif defined(MUTABLE_PORTS_IN_EXTERNAL)
  void external(Ports& ports) { ports.out.send(++count); }
#else
  void external(const Ports& ports) { count += ports.in.front(); }
#endif

#ifdef FIELDS_BY_VALUE
  auto fields() { return std::tuple(count); }
#endif
};

struct Sealed final {
  int count = 0;

#ifdef MUTABLE_TIME_ADVANCE_IN_FINAL_CLASS
  Time time_advance() { return ++count; }
#endif
};

}  // namespace

Model sound_model() {
  Coupled top;
  top.add("sealed", Sealed{});
  const auto relay = top.add("relay", Relay{});
#ifdef MISMATCHED_COUPLING
  top.connect(relay->wide, relay->in);
#else
  top.connect(relay->out, relay->in);
#endif
  return top;
}
