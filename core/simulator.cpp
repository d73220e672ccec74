#include <exadevs/core/detail/kernel.hpp>
#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/core/detail/reporter.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/inputs.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <limits>

namespace exadevs {

using detail::Stamp;

namespace {

const detail::FlatModel& on_exact_time(const detail::FlatModel& model) {
  if (model.time_type() != typeid(Time))
    throw ModelError("a Simulator runs only models whose time type is Time");
  return model;
}

}  // namespace

struct Simulator::Parts {
  Parts(const Model& source, const Settings& settings)
      : model(source.network()),
        placement({{model.size(), 0}}, 1),
        share(on_exact_time(model), placement, 0),
        kernel(share, settings),
        paths(model),
        warm_up(settings.warm_up) {
    check();
  }

  void check() const {
    if (kernel.failure()) throw ModelError(kernel.failure()->message);
    if (is_in_step)
      throw std::logic_error("the simulator is inside a step: an observer must not run it");
  }

  void advance(const Stamp<Time>& limit) {
    check();
    is_in_step = true;
    kernel.advance(limit, std::numeric_limits<std::size_t>::max());
    is_in_step = false;
    check();
  }

  detail::FlatModel model;
  detail::Placement placement;
  detail::Share share;
  detail::Kernel<Time> kernel;
  detail::PathFinder paths;
  Time warm_up;
  Time reached;
  bool is_in_step = false;
};

Simulator::Simulator(const Model& model, const Settings& settings)
    : parts_(std::make_unique<Parts>(model, settings)) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Time Simulator::now() const { return std::max(parts_->reached, parts_->kernel.now().time); }

Time Simulator::next_time() const { return parts_->kernel.next().time; }

std::optional<std::string> Simulator::halted() const {
  const auto& halt = parts_->kernel.halt();
  return halt ? std::optional(halt->cause) : std::nullopt;
}

bool Simulator::step() {
  const Stamp<Time> next = parts_->kernel.next();
  parts_->advance({next.time, detail::output_beat_after(next.beat)});
  return !next.is_never();
}

void Simulator::run_until(const Time& limit) {
  parts_->advance({limit, std::numeric_limits<detail::Beat>::max()});
  if (!limit.is_infinite() && !halted()) parts_->reached = std::max(parts_->reached, limit);
}

void Simulator::feed(const Time& time, std::string_view port, const ValueView& value) {
  if (time < now() || time.is_infinite()) {
    throw InputError(fmt::format("cannot feed '{}' at time {}: the clock is at {}", port,
                                 time.to_string(), now().to_string()));
  }
  Inputs(parts_->model, [this](const auto&... event) {
    parts_->kernel.feed(event...);
  }).add(time, port, value);
}

void Simulator::on_transition(TransitionObserver observer) {
  parts_->kernel.observe(std::move(observer));
}

void Simulator::on_output(OutputObserver observer) { parts_->kernel.observe(std::move(observer)); }

void Simulator::on_note(NoteObserver observer) { parts_->kernel.observe(std::move(observer)); }

ValueView Simulator::state(std::string_view path) const {
  const detail::Range atomics = parts_->paths.find(path);
  if (atomics.size() != 1) throw InputError(fmt::format("'{}' is not one atomic model", path));
  return parts_->kernel.state(atomics.first);
}

std::vector<Result> Simulator::results() const {
  if (parts_->kernel.failure()) throw ModelError(parts_->kernel.failure()->message);
  Results results;
  detail::Reporter::cover(results, parts_->warm_up, now());
  if (const auto fault = parts_->kernel.report(results)) {
    throw ModelError(parts_->model.fault_text(fault->model, now().to_string(), fault->cause));
  }
  return detail::Reporter::list(results, parts_->model);
}

}  // namespace exadevs
