#include "detail/decimal.hpp"
#include "detail/launch.hpp"
#include "detail/stage.hpp"
#include "detail/tour.hpp"

#include <cadmium/simulation/root_coordinator.hpp>

#include <cmath>

namespace exadevs::compat {

class Simulation {
 public:
  Simulation(std::shared_ptr<cadmium::Coupled> model, double start)
      : cast(std::move(model)), clock(start) {
    for (Actor& actor : cast.actors) clock.reschedule(actor);
    for (Actor& actor : cast.actors) Access::clock(*actor.model) = &clock.since_start();
  }
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation() {
    for (Actor& actor : cast.actors) {
      if (Access::clock(*actor.model) == &clock.since_start())
        Access::clock(*actor.model) = nullptr;
    }
  }

  void log_states() const {
    for (const Actor& actor : cast.actors)
      logger->logState(clock.shown(), actor.log_id, actor.model->getId(), actor.model->logState());
    Access::flush(*logger);
  }

  Time next_time() {
    if (stage_) return stage_->kernel().next().time;
    Time next = Time::infinity();
    for (const Actor& actor : cast.actors) next = std::min(next, actor.next);
    return next;
  }

  Time time_after(double interval) const {
    if (std::isnan(interval))
      throw cadmium::CadmiumSimulationException("the time to simulate is not a number");
    if (interval >= std::numeric_limits<double>::max()) return Time::infinity();
    return interval < 0 ? Time(-1) : clock.now() + Decimal(interval).time();
  }

  void step() {
    launch::part_company("the program runs the simulation step by step");
    Stage& stage = local_stage();
    const detail::Stamp<Time> next = stage.kernel().next();
    if (next.is_never()) return;
    stage.feed_inputs();
    advance({next.time, detail::output_beat_after(next.beat)});
    cast.top->clearPorts();
  }

  void run_before(const Time& limit) {
    if (!(next_time() < limit)) return;
    if (!cast.top->inEmpty()) step();
    if (!logger_reads_text) launch::part_company("its logger may look at the models themselves");
    if (launch::has_company()) {
      cast.wire();
      const Tour tour = go_on_tour(cast, clock, logger.get(), limit);
      if (tour.failure) {
        failure_ = tour.failure;
        std::rethrow_exception(failure_);
      }
      if (!tour.loss.empty()) {
        warn(tour.loss);
        failure_ = std::make_exception_ptr(cadmium::CadmiumSimulationException(tour.loss));
      }
      if (tour.took_place) return;
    }
    advance({limit, 0});
  }

  Cast cast;
  Clock clock;
  std::shared_ptr<cadmium::Logger> logger;
  bool logger_reads_text = true;
  /// The end of the interval that a derived coordinator runs.
  Time mark;

 private:
  Stage& local_stage() {
    if (failure_) std::rethrow_exception(failure_);
    if (!stage_) {
      cast.wire();
      stage_.emplace(cast, clock).open({{{static_cast<Index>(cast.actors.size()), 0}}, 1}, 0);
    }
    stage_->logger = logger.get();
    return *stage_;
  }

  /// A step that was left half done cannot be resumed, so every later call fails in the same way.
  void advance(const detail::Stamp<Time>& limit) {
    Stage& stage = local_stage();
    try {
      stage.kernel().advance(limit, std::numeric_limits<std::size_t>::max());
      if (stage.thrown) std::rethrow_exception(stage.thrown);
      if (const auto& failure = stage.kernel().failure())
        throw cadmium::CadmiumSimulationException(failure->message);
    } catch (...) {
      failure_ = std::current_exception();
      if (logger) Access::flush(*logger);
      throw;
    }
  }

  std::optional<Stage> stage_;
  std::exception_ptr failure_;
};

}  // namespace exadevs::compat

namespace cadmium {

Coordinator::Coordinator(std::shared_ptr<Coupled> model, double time)
    : simulation_(std::make_unique<exadevs::compat::Simulation>(std::move(model), time)) {}

Coordinator::~Coordinator() = default;

double Coordinator::getTimeLast() const { return simulation_->clock.shown(); }

double Coordinator::getTimeNext() const {
  return simulation_->clock.shown(simulation_->next_time());
}

std::shared_ptr<Coupled> Coordinator::getCoupled() const { return simulation_->cast.top; }

void RootCoordinator::use_logger(std::shared_ptr<Logger> given, bool reads_text) {
  topCoordinator->simulation_->logger = logger = std::move(given);
  topCoordinator->simulation_->logger_reads_text = reads_text;
}

void RootCoordinator::start() {
  if (logger == nullptr || !exadevs::compat::launch::is_first_rank()) return;
  logger->start();
  topCoordinator->simulation_->log_states();
}

void RootCoordinator::stop() {
  if (logger == nullptr || !exadevs::compat::launch::is_first_rank()) return;
  topCoordinator->simulation_->log_states();
  logger->stop();
}

void RootCoordinator::simulationAdvance(double /*time*/) { topCoordinator->simulation_->step(); }

void RootCoordinator::mark_interval(double interval) {
  topCoordinator->simulation_->mark = topCoordinator->simulation_->time_after(interval);
}

bool RootCoordinator::is_within_interval(bool inclusive) const {
  const exadevs::Time next = topCoordinator->simulation_->next_time();
  const exadevs::Time& end = topCoordinator->simulation_->mark;
  return next < end || (inclusive && next == end && !next.is_infinite());
}

void RootCoordinator::simulate(long steps) {
  for (; steps > 0 && !topCoordinator->simulation_->next_time().is_infinite(); --steps)
    simulationAdvance(topCoordinator->getTimeNext());
}

void RootCoordinator::simulate(double interval) {
  mark_interval(interval);
  // A derived class may want to see each step.
  if (typeid(*this) == typeid(RootCoordinator))
    return topCoordinator->simulation_->run_before(topCoordinator->simulation_->mark);
  while (is_within_interval(false)) simulationAdvance(topCoordinator->getTimeNext());
}

}  // namespace cadmium
