#include "tour.hpp"

#include <exadevs/mpi/detail/protocol.hpp>

#include "division.hpp"
#include "footprint.hpp"
#include "launch.hpp"
#include "transcript.hpp"

namespace exadevs::compat {
namespace {

void put_time(std::string& out, const Time& time) {
  put_bytes(out, detail::TimeAccess::to_text(time));
}

Time take_time(std::string_view& in) {
  return detail::TimeAccess::from_text(Bytes<std::string>::take(in));
}

/// Differs between ranks that built different models, say from a seed that the wall clock gave.
std::string fingerprint_of(const Cast& cast, const Stage& stage) {
  std::string all = std::to_string(stage.flat_model().fingerprint());
  for (const Actor& actor : cast.actors) {
    put_bytes(all, actor.advance);
    all += actor.model->getId() + actor.model->logState();
  }
  return std::to_string(std::hash<std::string>()(all));
}

/// Collective. Empty, and rank 0 has a `reason`, if the cast stays together.
Owners agree_on_owners(Job& job, const Cast& cast, const Stage& stage, std::string& reason) {
  const std::vector<std::string> prints = job.transport().gather(fingerprint_of(cast, stage));
  Owners owners;
  if (job.rank() == 0 && std::ranges::count(prints, prints[0]) != job.ranks()) {
    reason = "the ranks built different models";
  } else if (job.rank() == 0) {
    owners = divide_cast(cast, stage.flat_model(), job.ranks());
    if (std::ranges::count(owners, 0) == std::ssize(owners)) {
      owners.clear();
      reason = "the models' states, members or messages cannot go to another";
    }
  }
  std::string bytes;
  put_bytes(bytes, owners);
  bytes = job.transport().broadcast(bytes);
  std::string_view in = bytes;
  return Bytes<Owners>::take(in);
}

void announce(const Owners& owners, Index ranks) {
  std::vector<std::size_t> counts(ranks);
  for (const Index owner : owners) ++counts[owner];
  std::string text = "atomic models on each rank:";
  for (const std::size_t count : counts) text += ' ' + std::to_string(count);
  warn(text);
}

/// The kernel's limit is inclusive. No time has as many decimals as this one, so none lies between.
Time just_before(const Time& limit) { return limit - Time::parse("1e-400"); }

std::string pack_actors(Cast& cast, const std::vector<std::pair<AtomicId, Footprint>>& guests) {
  std::string out;
  for (const auto& [id, footprint] : guests) {
    Actor& actor = cast.actors[id];
    put_bytes(out, id);
    put_time(out, actor.last);
    put_time(out, actor.next);
    put_bytes(out, actor.advance);
    Access::put(*actor.model, out);
    const std::optional<std::string> changes = footprint.changes();
    put_bytes(out, changes.has_value());
    put_bytes(out, changes.value_or(""));
  }
  return out;
}

/// Returns a model that did not come back whole, or null.
const Actor* unpack_actors(Cast& cast, std::string_view in) {
  const Actor* damaged = nullptr;
  while (!in.empty()) {
    Actor& actor = cast.actors[Bytes<AtomicId>::take(in)];
    actor.last = take_time(in);
    actor.next = take_time(in);
    take_bytes(in, actor.advance);
    Access::take(*actor.model, in);
    if (!Bytes<bool>::take(in)) damaged = &actor;
    Footprint(actor.model).apply(Bytes<std::string>::take(in));
  }
  return damaged;
}

/// What a model on another rank threw cannot be thrown again, but its message can.
std::exception_ptr exception_of(const detail::Failure<Time>& failure, const Cast& cast,
                                const Stage& stage) {
  if (stage.thrown && !(failure < *stage.kernel().failure())) return stage.thrown;
  if (failure.model == none)
    return std::make_exception_ptr(cadmium::CadmiumSimulationException(failure.message));
  // The kernel's own words end at the first colon.
  return std::make_exception_ptr(
      cadmium::CadmiumSimulationException(failure.message.substr(failure.message.find(": ") + 2),
                                          describe(*cast.actors[failure.model].model)));
}

Tour perform(Job& job, Cast& cast, Clock& clock, Stage& stage, const Owners& owners,
             cadmium::Logger* logger, const Time& limit) {
  std::vector<detail::Placement::Piece> pieces;
  std::vector<std::pair<AtomicId, Footprint>> guests;
  for (AtomicId id = 0; id < owners.size(); ++id) {
    pieces.push_back({1, owners[id]});
    if (owners[id] == job.rank() && job.rank() != 0)
      guests.emplace_back(id, Footprint(cast.actors[id].model)).second.remember();
  }
  stage.open({pieces, job.ranks()}, job.rank());
  Transcript transcript(cast, clock, stage.flat_model(), job.transport(), logger);
  stage.usher = &transcript;
  stage.logger = logger != nullptr ? &transcript : nullptr;

  RunOptions options;
  options.until = just_before(limit);
  detail::Protocol<Time> protocol(stage.kernel(), stage.share(), job.transport(),
                                  transcript.journal(), options);
  const std::optional<detail::Failure<Time>> failure = protocol.run().failure;
  protocol.close();

  Tour tour{.took_place = true};
  try {
    std::string packed;
    job.together([&] {
      if (job.rank() == 0) transcript.finish(failure);
      packed = pack_actors(cast, guests);
    });
    for (const std::string& part : job.transport().gather(packed)) {
      if (const Actor* damaged = unpack_actors(cast, part)) {
        tour.loss = describe(*damaged->model) +
                    " ran on another rank and changed a member that holds memory of its own, so "
                    "that its members here are out of date; keep such data in the state";
      }
    }
  } catch (const std::exception& error) {
    tour.failure = std::make_exception_ptr(cadmium::CadmiumSimulationException(error.what()));
  }
  if (failure) tour.failure = exception_of(*failure, cast, stage);
  clock.set(failure ? failure->stamp.time : std::ranges::max(cast.actors, {}, &Actor::last).last);
  return tour;
}

}  // namespace

Tour go_on_tour(Cast& cast, Clock& clock, cadmium::Logger* logger, const Time& limit) {
  Stage stage(cast, clock);
  Job job;
  std::string reason;
  Tour tour;
  if (const Owners owners = agree_on_owners(job, cast, stage, reason); !owners.empty()) {
    if (job.rank() == 0) announce(owners, job.ranks());
    tour = perform(job, cast, clock, stage, owners, logger, limit);
  }
  job.finish();
  launch::part_company(reason);
  return tour;
}

}  // namespace exadevs::compat
