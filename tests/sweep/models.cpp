// A user's program whose one model misbehaves on request.
#include <exadevs/cli/main.hpp>
#include <exadevs/core/modelling.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <csignal>

namespace {

using namespace exadevs;

enum class Fault { none, throws, dies, result, state };

std::int64_t rank_count() {
  const char* const count = std::getenv("OMPI_COMM_WORLD_SIZE");
  return count == nullptr ? 1 : std::atoi(count);
}

/// Passes its count to the next one every second. While the working folder has a file "slow", it
/// dawdles, and shows that by making the file "started".
struct Ticker {
  struct Ports {
    Input<std::int64_t> in{"in"};
    Output<std::int64_t> out{"out"};
  };

  Fault fault;
  std::string text;
  std::int64_t ticks = 0;
  std::int64_t heard = 0;

  Time time_advance() const { return 1; }
  void output(Ports& ports) const { ports.out.send(ticks); }
  void external(const Ports& ports) {
    for (const std::int64_t count : ports.in) heard += count;
  }
  void internal() {
    ++ticks;
    if (fault == Fault::throws) throw std::runtime_error("the spring broke");
    if (fault == Fault::dies) std::raise(SIGKILL);
    if (fault == Fault::state) heard += rank_count();
    if (access("slow", F_OK) != 0) return;
    close(creat("started", 0666));
    usleep(50'000);
  }
  void report(Results& results) const {
    results.add("ticks", ticks + (fault == Fault::result ? rank_count() : 0));
    results.greatest("text", text);
  }
};

Model ring(const Arguments& arguments) {
  const auto fault =
      static_cast<Fault>(arguments.choice("fault", {"none", "throws", "dies", "result", "state"}));
  const auto size = static_cast<std::size_t>(arguments.integer("size", 2));
  Coupled top;
  const auto tickers =
      top.add_array("tickers", size, [=, text = arguments.text("text")](std::size_t at) {
        return Ticker{at == size - 1 ? fault : Fault::none, text};
      });
  for (std::size_t at = 0; at < size; ++at)
    top.connect(tickers[at]->out, tickers[(at + 1) % size]->in);
  return top;
}

}  // namespace

int main(int argc, char** argv) {
  return exadevs::main(
      argc, argv,
      {{.name = "ring",
        .parameters =
            {{"size", "4", ""}, {"fault", "none", ""}, {"text", "", ""}, {"status", "", ""}},
        .build = ring,
        .until = 10}});
}
