#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/uncertainty/detail/offspring.hpp>
#include <exadevs/uncertainty/detail/orders.hpp>

#include <xxhash.h>

namespace exadevs::detail {

void Offspring::begin(const Branch& parent, Collision collision) {
  parent_ = &parent;
  collision_ = collision;
  children_.clear();
  count_ = 0;
}

void Offspring::add(const Child& child) {
  describe(child);
  const Scene& scene = child.scene;
  Ending ending = Ending::none;
  if (scene.stop) {
    ending = Ending::failure;
    moment_.reason = child.stage.model().fault_text(scene.stop->model(), moment_.when.to_string(),
                                                    scene.stop->text);
  } else if (scene.halt) {
    ending = Ending::halt;
    moment_.reason = scene.halt->cause;
  } else if (!save_future(child)) {
    ending = Ending::passive;
  }
  reply_with(ending, child.constraints);
}

void Offspring::add_end_of_run(std::vector<Constraint>& constraints) {
  moment_ = {};
  moment_.time = options_.until;
  moment_.when = {options_.until};
  reply_with(Ending::until, constraints);
}

void Offspring::describe(const Child& child) {
  Scene& scene = child.scene;
  moment_.time = child.now;
  moment_.when = child.region.range(child.now);
  moment_.collision = collision_;
  moment_.alive = parent_->alive;
  moment_.inputs = scene.inputs;
  moment_.reason.clear();
  moment_.outputs.clear();
  for (auto& [order, output] : scene.outputs) {
    for (const Time& form : output.forms) output.ranges.push_back(child.region.range(form));
    moment_.outputs.push_back(std::move(output));
  }
  moment_.states.resize(scene.stop ? 0 : scene.states.size());
  for (std::size_t at = 0; at < moment_.states.size(); ++at) {
    moment_.states[at].model = child.stage.path(scene.states[at].first);
    moment_.states[at].text = std::move(scene.states[at].second);
  }
}

bool Offspring::save_future(const Child& child) {
  const Scene& scene = child.scene;
  parcels_.clear();
  for (Index number = 0; number < parent_->parcels.size(); ++number) {
    if (!std::ranges::binary_search(child.due.parcels, number))
      parcels_.push_back(&parent_->parcels[number]);
  }
  for (const auto& [order, parcel] : scene.parcels) parcels_.push_back(&parcel);

  marks_.clear();
  for (const Branch::Atomic& atomic : parent_->atomics) marks_.push_back(&atomic.marks);
  marks_.resize(child.stage.model().size());
  for (const SavedAtomic& atomic : scene.atomics) marks_[atomic.id] = &atomic.marks;
  for (const SavedParcel* parcel : parcels_) marks_.push_back(&parcel->marks);

  Alive& alive = moment_.alive;
  for (const Index event : child.due.events) alive.note_happened(event);
  bool goes_on = alive.next_event < problem_.events.size();
  alive.held = child.lasting;
  for (const Marks* marks : marks_) {
    goes_on |= !marks->due.is_infinite();
    alive.held.insert(alive.held.end(), marks->symbols.begin(), marks->symbols.end());
  }
  sort_uniquely(alive.held);
  if (!goes_on) return false;

  if (!is_exact_)
    child.region = bound_by_orders(child.region, options_.orders, marks_, alive, child.now);
  child.region.keep([&](Symbol symbol) { return alive.contains(symbol, problem_.unknowns); });
  future_.clear();
  parent_->save_after({child.region, alive, scene.atomics, parcels_}, future_);
  return true;
}

void Offspring::reply_with(Ending ending, std::vector<Constraint>& constraints) {
  MomentHead head{.ending = ending};
  for (const Moment::Output& output : moment_.outputs)
    head.outputs = mix(mix(mix(head.outputs, output.port), output.text), output.forms.size());
  moment_.constraints = std::move(constraints);
  if (!is_exact_) {
    moment_.time = {};
    moment_.constraints.clear();
    moment_.alive = {};
    for (Moment::Output& output : moment_.outputs) output.forms.clear();
  }
  bytes_.clear();
  encode(bytes_, moment_);

  if (ending == Ending::none) {
    const XXH128_hash_t hash = XXH3_128bits(future_.view().data(), future_.size());
    head.future = {hash.low64, hash.high64};
  }
  encode(children_, head);
  children_.put_text(bytes_.view());
  children_.put<std::uint64_t>(ending == Ending::none ? sizeof(std::uint64_t) + future_.size() : 0);
  if (ending == Ending::none) children_.put_text(future_.view());
  ++count_;
}

void Offspring::finish(std::string_view rest, Writer& reply) const {
  reply.put(Reply::children);
  reply.put(count_);
  reply.write(children_.view().data(), children_.size());
  reply.put_text(rest);
}

}  // namespace exadevs::detail
