#include <exadevs/core/detail/codec.hpp>
#include <exadevs/mpi/detail/partition.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/uncertainty/detail/orders.hpp>
#include <exadevs/uncertainty/detail/stage.hpp>

namespace exadevs::detail {
namespace {

/// Collective. Every rank gets every rank's value.
template <class Value>
std::vector<Value> from_all_ranks(Transport& transport, const Value& own) {
  Writer out;
  encode(out, own);
  std::string all;
  for (const std::string& part : transport.gather(out.view())) all += part;
  all = transport.broadcast(std::move(all));
  std::vector<Value> values;
  for (Reader in(all); !in.empty();) values.push_back(decoded<Value>(in));
  return values;
}

template <class Item>
void move_to_end(std::vector<Item>& from, std::vector<Item>& to) {
  std::move(from.begin(), from.end(), std::back_inserter(to));
}

}  // namespace

/// What a rank tells the others after each beat.
struct Stage::News {
  std::optional<Stop> stop;
  bool is_active = false;
  std::vector<Region::Own> enclosed;
  std::vector<Turns::Change> turns;
  /// The messages for each rank.
  std::vector<std::string> mail;
};

Stage::Stage(const Model& model, const Problem& problem, const ExploreOptions& options, Job& group,
             Arbiter& arbiter)
    : problem_(problem),
      options_(options),
      transport_(group.transport()),
      arbiter_(arbiter),
      model_(model.network()),
      placement_(partition(group, model_, group.ranks() == 1 ? "blocks" : options.partition,
                           options.partition_encoding)),
      share_(model_, placement_, group.rank()),
      routes_(share_),
      work_(share_, routes_, *this, options.settings.seed),
      pools_(share_, routes_, work_),
      stepper_(work_, pools_, options.settings),
      inputs_(model_,
              [this](const Time& /*time*/, Index port, const ValueView& value) {
                work_.post.send_copy(port, value.type(), value.address());
              }),
      is_loaded_(share_.node_count()),
      outboxes_(group.ranks()) {
  stepper_.keeps_order = true;
  stepper_.witness.add(OutputObserver([this](const TopOutput& output) { show_output(output); }));
  if (work_.fault) return;
  work_.now.beat = initial_beat;
  for (const auto& pool : pools_) pool->start();
}

const std::string& Stage::path(AtomicId id) {
  const auto [known, is_new] = paths_.try_emplace(id);
  if (is_new) known->second = model_.path(id);
  return known->second;
}

Scene& Stage::start() {
  if (!work_.fault && !arbiter_.stop) {
    arbiter_.locate = [this] { return position_; };
    for (NodeId node = outside_node + 1; node < share_.node_count(); ++node)
      loaded_.push_back(node);
    save_atomics();
  }
  note_fault();
  if (scene_.stop || options_.orders.empty()) return scene_;
  std::set<std::string> names;
  for (AtomicId id = 0; id < model_.size(); ++id) {
    for (const auto& field : pools_.state(id).fields().value_or(StateFields()))
      names.insert(field.name);
  }
  check_orders(options_.orders, std::move(names));
  return scene_;
}

void Stage::begin() {
  stepper_.abandon_instant();
  for (const NodeId node : loaded_) {
    is_loaded_[node] = false;
    // A fault leaves the rest of its step's nodes with their inboxes.
    work_.post.nodes[node] = {0, 0, Node::no_timer};
  }
  loaded_.clear();
  while (!arrivals_.empty()) arrivals_.take();
  arrivals_.release();
  for (Writer& outbox : outboxes_) outbox.clear();
  enclosed_shared_ = 0;
  scene_.stop.reset();
  scene_.inputs.clear();
  scene_.outputs.clear();
  scene_.parcels.clear();
  scene_.atomics.clear();
  scene_.states.clear();
  arbiter_.locate = [this] {
    const bool is_witnessed = position_[0] == static_cast<Index>(Phase::transitions);
    return is_witnessed ? BeatPosition{position_[0], work_.witnessed_port, work_.witnessed}
                        : position_;
  };
}

Scene& Stage::run(const Branch& branch, const Time& now, const Due& due) {
  begin();
  work_.now.time = now;
  for (const AtomicId id : due.atomics) {
    if (owns(id)) stepper_.give_turn(share_.node_of(id));
  }
  for (step_ = 0;; ++step_) {
    give_outputs(branch, due);
    work_.post.end_outputs();
    if (exchange() == Course::stopped) break;
    make_transitions(branch);
    if (exchange() != Course::goes_on || stepper_.halt) break;
    if (const auto chosen = stepper_.turns ? stepper_.turns->choose() : std::nullopt)
      stepper_.give_turn(*chosen);
  }
  if (!scene_.stop) {
    save_atomics();
    exchange();
  }
  scene_.halt = stepper_.halt;
  gather_scene();
  return scene_;
}

template <class Task>
void Stage::guarded(Phase phase, AtomicId model, Task task) {
  enter(phase, model);
  try {
    task();
  } catch (...) {
    work_.blame(model);
  }
  note_fault();
}

/// Also puts the active nodes in order of id.
void Stage::load_active(const Branch& branch) {
  Buffer<NodeId>& active = work_.post.active;
  const auto id_of = [this](NodeId node) {
    return node == outside_node ? outside : pools_.id(node);
  };
  if (active.size() > 1)
    std::sort(active.begin(), active.end(),
              [&](NodeId a, NodeId b) { return id_of(a) < id_of(b); });
  for (const NodeId node : active) {
    if (node == outside_node || is_loaded_[node]) continue;
    is_loaded_[node] = true;
    loaded_.push_back(node);
    guarded(Phase::loading, id_of(node), [&] {
      Reader in = problem_.unknowns.reader(branch.atomics[id_of(node)].bytes);
      pools_.of(node).load(node, in);
    });
  }
}

void Stage::give_outputs(const Branch& branch, const Due& due) {
  Post& post = work_.post;
  load_active(branch);
  if (stepper_.turns && step_ == 0) stepper_.wait_for_turns();
  const NodeId* const last = post.active.end();
  if (2 * step_ >= stepper_.max_beat() && !post.active.empty()) {
    enter(Phase::outputs, none);
    stepper_.refuse_zero_time_loop();
    return note_fault();
  }
  last_kept_ = {};
  for (const NodeId* node = post.active.begin(); node != last; ++node)
    guarded(Phase::outputs, pools_.id(*node), [&] { stepper_.give_outputs(node, node + 1); });
  if (step_ != 0) return;

  post.begin_output(outside, routes_.outside_route, outside_node);
  for (const Index event : due.events) guarded(Phase::inputs, outside, [&] { send_event(event); });
  for (const Index number : due.parcels) {
    const SavedParcel& parcel = branch.parcels[number];
    if (is_for_this_rank(parcel)) accept(parcel.fan, parcel.envelope, parcel.bytes);
  }
}

void Stage::send_event(Index number) {
  using Value = Problem::Event::Value;
  const Problem::Event& event = problem_.events[number];
  InputText input{event.text, [&event] { return event.number; }};
  std::string& shown = scene_.inputs.emplace_back(Moment::Input{number, {}}).value;
  if (event.value != Value::known) {
    Time value = unknown(Unknowns::value_of(number));
    if (event.value == Value::spelt_out) {
      input = {arbiter_.pick(value).to_string()};
    } else {
      const Interval range = arbiter_.range(value);
      if (arbiter_.region().is_whole(value)) value = arbiter_.split(value);
      input.uncertain = [value = range.is_point() ? range.lower : value](Numbers) { return value; };
    }
    shown = arbiter_.range(unknown(Unknowns::value_of(number))).to_string();
  }
  sequence_ = event.row;
  inputs_.add_text({}, event.port, input);
}

bool Stage::is_for_this_rank(const SavedParcel& parcel) const {
  const Fan& fan = model_.fans[parcel.fan];
  const auto [sender, address] = parcel.envelope;
  if (fan.kind == Fan::Kind::exit) return sender == outside ? share_.rank() == 0 : owns(sender);
  if (fan.kind != Fan::Kind::pair && fan.kind != Fan::Kind::pick) return true;
  const Index element =
      fan.kind == Fan::Kind::pair ? sender - routes_.fans[parcel.fan].first_sender : address;
  return owns(model_.spans[fan.targets.first].atomics.first + element);
}

void Stage::accept(Index fan, Envelope envelope, std::string_view bytes) {
  Reader value = problem_.unknowns.reader(bytes);
  const ValueType& type = type_of(fan);
  guarded(Phase::loading, envelope.sender, [&] {
    arrivals_.push(&arrivals_.line(0, 0), arrivals_.depot(type), {}, fan, envelope,
                   [&](void* raw) { type.decode(raw, value); });
  });
}

void Stage::make_transitions(const Branch& branch) {
  Post& post = work_.post;
  post.begin_parcels();
  while (!arrivals_.empty()) {
    auto& parcel = arrivals_.take();
    post.deliver(parcel.fan, parcel.value());
  }
  load_active(branch);
  enter(Phase::transitions, none);
  stepper_.make_transitions(work_.now.time, step_);
  note_fault();
  post.active.clear();
  post.active.swap(work_.next_step);
  if (stepper_.turns) stepper_.wait_for_turns();
  post.end_step();
  arrivals_.release();
}

void Stage::show_output(const TopOutput& output) {
  const Scene::Order order{static_cast<std::uint64_t>(step_), output.port_number,
                           static_cast<AtomicId>(output.message.sender.id() + 1), ++sequence_};
  Moment::Output& shown =
      scene_.outputs.emplace_back(order, Moment::Output{std::string(output.message.port), {}})
          .second;
  arbiter_.blanked = &shown.forms;
  try {
    shown.text = output.message.value.text();
  } catch (...) {
    work_.blame(output.message.sender.id());
  }
  arbiter_.blanked = nullptr;
}

void Stage::save_atomics() {
  std::sort(loaded_.begin(), loaded_.end(),
            [this](NodeId a, NodeId b) { return pools_.id(a) < pools_.id(b); });
  for (const NodeId node : loaded_) {
    SavedAtomic& atomic = scene_.atomics.emplace_back();
    atomic.id = pools_.id(node);
    Node& entry = work_.post.nodes[node];
    EventList<Time>& timers = node < share_.exposed_nodes().first ? work_.interior : work_.exposed;
    atomic.marks.due = entry.is_imminent()             ? work_.now.time
                       : entry.timer == Node::no_timer ? Time::infinity()
                                                       : timers.scheduled(node);
    entry.timer = Node::no_timer;
    guarded(Phase::saving, atomic.id, [&] {
      bytes_.clear();
      saved_.clear();
      arbiter_.saved = &saved_;
      pools_.of(node).save(node, bytes_);
      arbiter_.saved = nullptr;
      atomic.bytes = bytes_.view();
      arbiter_.is_showing = true;
      const ValueView state = pools_.state(atomic.id);
      scene_.states.emplace_back(atomic.id, state.text());
      mark_unknowns(atomic.marks, saved_);
      if (options_.method == ExploreOptions::Method::bounds)
        mark_orders(atomic.marks, options_.orders, saved_, state.fields(), work_.now.time);
    });
    arbiter_.saved = nullptr;
    arbiter_.is_showing = false;
  }
}

/// A fault counts unless it may come of a void answer. One that quotes a time does not.
void Stage::note_fault() {
  if (!arbiter_.stop && !work_.fault) return;
  std::optional<Stop> stop = arbiter_.stop;
  if (const auto fault = std::exchange(work_.fault, std::nullopt)) {
    const BeatPosition position{position_[0], none, fault->model};
    const bool is_quoted = stop && !stop->shown.empty() && stop->position == position &&
                           fault->cause.find(stop->shown) != std::string::npos;
    if (!stop || is_quoted || position < stop->position) {
      const bool is_input = position_[0] == static_cast<Index>(Phase::inputs);
      stop = {is_input ? Stop::Kind::bad_input : Stop::Kind::fault, position, fault->cause};
    }
  }
  if (!scene_.stop) scene_.stop = std::move(stop);
}

/// All ranks get the same course. A fault in reading the mail is spread by the next exchange.
Stage::Course Stage::exchange() {
  const bool is_active = !work_.post.active.empty();
  std::optional<Turns>& turns = stepper_.turns;
  const auto course = [&turns](bool has_active) {
    return has_active || (turns && turns->any_waiting()) ? Course::goes_on : Course::over;
  };
  if (transport_.ranks() == 1) {
    if (turns) turns->apply(turns->take_changes());
    return scene_.stop ? Course::stopped : course(is_active);
  }
  ++rounds_;
  News own{scene_.stop,
           is_active,
           {arbiter_.enclosed.begin() + enclosed_shared_, arbiter_.enclosed.end()},
           turns ? turns->take_changes() : std::vector<Turns::Change>(),
           {}};
  for (Writer& outbox : outboxes_) {
    own.mail.emplace_back(outbox.view());
    outbox.clear();
  }
  std::vector<News> all = from_all_ranks(transport_, own);
  scene_.stop.reset();
  bool goes_on = false;
  for (News& news : all) {
    if (news.stop && (!scene_.stop || news.stop->position < scene_.stop->position))
      scene_.stop = std::move(news.stop);
    goes_on |= news.is_active;
    if (turns) turns->apply(news.turns);
    for (const Region::Own& unknown : news.enclosed) arbiter_.declare(unknown);
  }
  enclosed_shared_ = arbiter_.enclosed.size();
  if (scene_.stop) return Course::stopped;
  for (const News& news : all) {
    for (Reader in(news.mail[share_.rank()]); !in.empty();) {
      const auto fan = in.get<Index>();
      const auto envelope = in.get<Envelope>();
      accept(fan, envelope, in.get_text());
    }
  }
  return course(goes_on);
}

void Stage::gather_scene() {
  if (scene_.stop) {
    std::erase_if(scene_.outputs, [this](const auto& output) {
      return output.first[0] >= static_cast<std::uint64_t>(step_);
    });
  }
  if (transport_.ranks() > 1) {
    std::vector<Scene> parts = from_all_ranks(transport_, scene_);
    scene_ = {scene_.stop, scene_.halt, scene_.inputs, {}, {}, {}, {}};
    for (Scene& part : parts) {
      move_to_end(part.outputs, scene_.outputs);
      move_to_end(part.parcels, scene_.parcels);
      move_to_end(part.atomics, scene_.atomics);
      move_to_end(part.states, scene_.states);
    }
    std::ranges::sort(scene_.outputs, {}, [](const auto& output) { return output.first; });
    std::ranges::sort(scene_.atomics, {}, &SavedAtomic::id);
    std::ranges::sort(scene_.states);
  }
  // Every rank that an input of the top model reaches has kept it.
  const auto order = [](const auto& parcel) { return parcel.first; };
  std::ranges::sort(scene_.parcels, {}, order);
  const auto is_same = [](const auto& a, const auto& b) { return a.first == b.first; };
  scene_.parcels.erase(std::unique(scene_.parcels.begin(), scene_.parcels.end(), is_same),
                       scene_.parcels.end());
}

void Stage::hold(Index fan, void* value, const void* delay, bool /*may_move*/) {
  keep_for_later(fan, value, delay);
}

void Stage::ship(Index fan, const void* value, const void* delay, Index rank) {
  if (delay != nullptr || model_.fans[fan].delay != 0) return keep_for_later(fan, value, delay);
  if (envelope_of(value).sender == outside) return;  // That rank feeds its own atomics.
  bytes_.clear();
  type_of(fan).encode(bytes_, value);
  outboxes_[rank].put(fan);
  outboxes_[rank].put(envelope_of(value));
  outboxes_[rank].put_text(bytes_.view());
}

/// Once for each message and fan, however many ranks it leads to.
void Stage::keep_for_later(Index fan, const void* value, const void* delay) {
  if (std::exchange(last_kept_, {value, fan}) == std::pair(value, fan)) return;
  SavedParcel parcel{
      fan, envelope_of(value), {work_.now.time + model_.delays[model_.fans[fan].delay]}, {}};
  if (delay != nullptr) parcel.marks.due += *static_cast<const Time*>(delay);
  bytes_.clear();
  saved_.clear();
  arbiter_.saved = &saved_;
  type_of(fan).encode(bytes_, value);
  arbiter_.saved = nullptr;
  parcel.bytes = bytes_.view();
  mark_unknowns(parcel.marks, saved_);
  if (options_.method == ExploreOptions::Method::bounds)
    mark_orders(parcel.marks, options_.orders, saved_, std::nullopt, {});

  const AtomicId sender = parcel.envelope.sender;
  const Scene::Order order{static_cast<std::uint64_t>(step_), sender,
                           sender == outside ? sequence_ : ++sequence_, fan};
  scene_.parcels.emplace_back(order, std::move(parcel));
}

}  // namespace exadevs::detail
