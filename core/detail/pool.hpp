#pragma once

#include <exadevs/core/detail/behaviour.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/core/detail/port_access.hpp>
#include <exadevs/core/detail/reporter.hpp>
#include <exadevs/core/detail/workspace.hpp>

#include <optional>
#include <vector>

namespace exadevs::detail {

/// The loops over one model type. They are compiled with the model, so its functions inline.
template <class M>
class Pool final : public PoolBase {
  using Does = Behaviour<M>;
  using Ports = typename Does::Ports;
  using T = typename Does::T;
  using Traits = TimeTraits<T>;

  template <int>
  struct Absent {};

  struct Cell {
    M model;
    AtomicId id;
    Index route;
    [[no_unique_address]] std::conditional_t<Does::needs_elapsed, T, Absent<0>> last{};
    [[no_unique_address]] std::conditional_t<Does::needs_context, Stream, Absent<1>> stream{};
  };

 public:
  explicit Pool(Ports ports) : ports_(std::move(ports)) {}

  void attach(Workspace& workspace, Range nodes, bool exposed) override {
    for_each_port(ports_, []<class AnyPort>(const AnyPort& /*port*/) {
      if constexpr (requires { typename AnyPort::time_type; }) {
        static_assert(std::is_same_v<typename AnyPort::time_type, T>,
                      "a model with its own TimeType declares Output<Message, TimeType>");
      }
    });
    work_ = &static_cast<TimedWorkspace<T>&>(workspace);
    events_ = exposed ? &work_->exposed : &work_->interior;
    nodes_ = nodes;

    inputs_ = PortAccess::attach(ports_, workspace.post);
    has_one_input_ = inputs_.size() == 1;
    cells_.reserve(nodes.size());
  }

  void append(M model, AtomicId id, Index route, std::uint64_t group_key, Index element) {
    cells_.push_back({std::move(model), id, route});
    if constexpr (Does::needs_context) cells_.back().stream.key = mix(group_key, element);
  }

  void start() override {
    for (NodeId node = nodes_.first; node != nodes_.last; ++node) {
      Cell& cell = cells_[node - nodes_.first];
      try {
        auto context = context_of(cell);
        Does::initialize(cell.model, context);
        schedule(cell, node, work_->post.nodes[node]);
      } catch (...) {
        work_->blame(cell.id);
      }
    }
  }

  const NodeId* output(const NodeId* first, const NodeId* last) override {
    do {
      const Cell& cell = cells_[*first - nodes_.first];
      work_->post.begin_output(cell.id, cell.route, *first);
      try {
        Does::output(cell.model, ports_);
      } catch (...) {
        blame(*first);
      }
    } while (++first != last && owns(*first));
    return first;
  }

  const NodeId* transition(const NodeId* first, const NodeId* last) override {
    return has_one_input_ ? transition_each<true>(first, last)
                          : transition_many_inputs(first, last);
  }

  [[gnu::cold]] std::int64_t output_burst(NodeId node, std::int64_t limit) override {
    const Cell& cell = cells_[node - nodes_.first];
    work_->post.begin_output(cell.id, cell.route, node);
    try {
      if constexpr (std::is_copy_constructible_v<M>) {
        Cell ahead = cell;
        for (std::int64_t following = 0; following < limit; ++following) {
          Does::output(ahead.model, ports_);
          auto context = context_of(ahead);
          Does::internal(ahead.model, context);
          if (!Traits::is_zero(Does::time_advance(ahead.model))) return following;
        }
        work_->blame(cell.id, zero_time_loop(limit));
      } else {
        work_->blame(cell.id, "complete bags need a state that can be copied");
      }
    } catch (...) {
      work_->blame(cell.id);
    }
    return 0;
  }

  [[gnu::cold]] void pass_through(NodeId node) override {
    Cell& cell = cells_[node - nodes_.first];
    try {
      change_state(cell, true, false);
    } catch (...) {
      work_->blame(cell.id);
    }
  }

  void prefetch(NodeId node) const override {
    const auto* bytes = reinterpret_cast<const char*>(&cells_[node - nodes_.first]);
    for (std::size_t at = 0; at < std::min<std::size_t>(sizeof(Cell), 256); at += 64)
      __builtin_prefetch(bytes + at);
    __builtin_prefetch(bytes + sizeof(Cell) - 1);
  }

  AtomicId id(NodeId node) const override { return cells_[node - nodes_.first].id; }
  const void* state(NodeId node) const override { return &cells_[node - nodes_.first].model; }

  void report(Results& results) const override {
    if constexpr (Does::reports) {
      for (const Cell& cell : cells_) {
        Reporter::begin(results, cell.id);
        try {
          cell.model.report(results);
        } catch (...) {
          work_->blame(cell.id);
        }
      }
    }
  }

  [[gnu::cold]] void save(NodeId node, Writer& out) const override {
    [[maybe_unused]] const Cell& cell = cells_[node - nodes_.first];
    if constexpr (serializable<M>()) encode(out, cell.model);
    if constexpr (Does::needs_elapsed) encode(out, cell.last);
    if constexpr (Does::needs_context) encode(out, cell.stream.blocks);
  }

  [[gnu::cold]] void load(NodeId node, Reader& in) override {
    [[maybe_unused]] Cell& cell = cells_[node - nodes_.first];
    if constexpr (serializable<M>()) decode(in, cell.model);
    if constexpr (Does::needs_elapsed) decode(in, cell.last);
    if constexpr (Does::needs_context) decode(in, cell.stream.blocks);
  }

 private:
  auto context_of(Cell& cell) {
    if constexpr (Does::needs_context) {
      return BasicContext<T>({work_->model, cell.id}, work_->now.time, work_->seed, cell.stream,
                             work_->surroundings);
    } else {
      return Absent<0>();
    }
  }

  bool owns(NodeId node) const { return node >= nodes_.first && node < nodes_.last; }
  [[gnu::noinline]] void blame(NodeId node) { work_->blame(id(node)); }

  [[gnu::noinline]] const NodeId* transition_many_inputs(const NodeId* first, const NodeId* last) {
    return transition_each<false>(first, last);
  }

  template <bool OneInput>
  [[gnu::always_inline]] const NodeId* transition_each(const NodeId* first, const NodeId* last) {
    do {
      const NodeId id = *first;
      Cell& cell = cells_[id - nodes_.first];
      Node& node = work_->post.nodes[id];
      const Index messages = node.messages();
      const Link* const* inbox = nullptr;
      if constexpr (OneInput) {
        open_only_input(node.last_link, messages);
      } else if (messages != 0) {
        inbox = work_->post.sorted_inbox(node.last_link, messages);
        PortAccess::open(inputs_.data(), inbox, messages);
      }
      try {
        change_state(cell, node.is_imminent(), messages != 0);
        schedule(cell, id, node);
      } catch (...) {
        blame(*first);
      }
      if constexpr (!OneInput) PortAccess::close(inputs_.data(), inbox, messages);
    } while (++first != last && owns(*first));
    if constexpr (OneInput) open_only_input(0, 0);
    return first;
  }

  /// Reaches the port by its field rather than through `inputs_`, which keeps the bag in registers.
  void open_only_input(Index last_link, Index messages) {
    if constexpr (Does::chooses_ports) {
      PortAccess::open(*inputs_[0], last_link, messages);
    } else {
      for_each_port(ports_, [&]<class AnyPort>(AnyPort& port) {
        if constexpr (std::is_base_of_v<InputPort, AnyPort>)
          PortAccess::open(port, last_link, messages);
      });
    }
  }

  T elapsed([[maybe_unused]] const Cell& cell) const {
    if constexpr (Does::needs_elapsed) {
      return work_->now.time - cell.last;
    } else {
      return T{};
    }
  }

  [[gnu::always_inline]] void change_state(Cell& cell, bool imminent, bool has_input) {
    if (!has_input) {
      auto context = context_of(cell);
      Does::internal(cell.model, context);
    } else if (imminent) {
      auto context = context_of(cell);
      Does::confluent(cell.model, ports_, context);
    } else {
      auto context = context_of(cell);
      Does::external(cell.model, ports_, elapsed(cell), context);
    }
    if constexpr (Does::needs_elapsed) cell.last = work_->now.time;
  }

  [[gnu::always_inline]] void schedule(const Cell& cell, NodeId id, Node& node) {
    const T advance = Does::time_advance(cell.model);
    if (Traits::is_infinite(advance)) {
      node.load = 0;
      node.timer = Node::no_timer;
    } else if (Traits::is_zero(advance) ||
               (!Traits::exact && work_->now.time + advance == work_->now.time)) {
      node.load = Node::imminent;
      node.timer = Node::no_timer;
      work_->next_step.push_reserved(id);
    } else {
      if (!events_->join_run(id, work_->now.time, advance)) {
        if (!Traits::is_valid_advance(advance)) refuse(advance);
        events_->schedule(id, work_->now.time, advance);
      }
      node.load = 0;
    }
  }

  [[noreturn, gnu::noinline]] static void refuse(T advance) {
    std::string text;
    print(text, advance);
    refuse_time_advance(text);
  }

  Ports ports_;
  PageVector<Cell> cells_;
  TimedWorkspace<T>* work_ = nullptr;
  EventList<T>* events_ = nullptr;
  Range nodes_;
  bool has_one_input_ = false;
  std::vector<InputPort*> inputs_;
};

/// `make(element)` gives the initial state of each element.
template <class M, class Make>
class AtomicsOf final : public Atomics {
  using Ports = typename Behaviour<M>::Ports;

 public:
  AtomicsOf(Make make, std::optional<Ports> ports)
      : Atomics(state_type<M>, typeid(typename Behaviour<M>::T)),
        make_(std::move(make)),
        ports_(ports ? std::make_unique<Ports>(std::move(*ports)) : nullptr) {}

  std::unique_ptr<PoolBase> make_pool() const override {
    return std::make_unique<Pool<M>>(ports_ ? *ports_ : Ports{});
  }

  void append(PoolBase& pool, const Batch& batch, Index& element) const override {
    for (; element != batch.last_element; ++element) {
      static_cast<Pool<M>&>(pool).append(make_(std::size_t{element}), batch.first_id + element,
                                         batch.route, batch.key, element);
    }
  }

 private:
  Make make_;
  /// Only for models that choose their ports.
  std::unique_ptr<Ports> ports_;
};

}  // namespace exadevs::detail
