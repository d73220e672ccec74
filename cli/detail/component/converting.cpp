#include <exadevs/cli/detail/component/converting.hpp>
#include <exadevs/core/detail/outlet.hpp>

#include <algorithm>

namespace exadevs::detail::component {
namespace {

/// Shows an ordinary pool each inbox with its values converted.
class ConvertingPool final : public PoolBase {
 public:
  ConvertingPool(std::unique_ptr<PoolBase> inner, std::shared_ptr<const Interface> ports)
      : inner_(std::move(inner)),
        ports_(std::move(ports)),
        inputs_(static_cast<Index>(ports_->inputs.size())) {}

  PoolBase& inner() { return *inner_; }
  /// Components of one type share a pool, but not their place in the file.
  void add(std::size_t count, const Conversions& conversions) {
    conversions_.insert(conversions_.end(), count, &conversions);
  }

  void attach(Workspace& workspace, Range nodes, bool exposed) override {
    work_ = &workspace;
    nodes_ = nodes;
    inner_->attach(workspace, nodes, exposed);
  }

  const NodeId* transition(const NodeId* first, const NodeId* last) override {
    do {
      try {
        convert_inbox(*first);
        inner_->transition(first, first + 1);
      } catch (...) {
        work_->blame(id(*first));
      }
      restore_inbox();
    } while (++first != last && *first >= nodes_.first && *first < nodes_.last);
    return first;
  }

  void start() override { inner_->start(); }
  const NodeId* output(const NodeId* first, const NodeId* last) override {
    return inner_->output(first, last);
  }
  std::int64_t output_burst(NodeId node, std::int64_t limit) override {
    return inner_->output_burst(node, limit);
  }
  void pass_through(NodeId node) override { inner_->pass_through(node); }
  void prefetch(NodeId node) const override { inner_->prefetch(node); }
  AtomicId id(NodeId node) const override { return inner_->id(node); }
  const void* state(NodeId node) const override { return inner_->state(node); }
  void report(Results& results) const override { inner_->report(results); }
  void save(NodeId node, Writer& out) const override { inner_->save(node, out); }
  void load(NodeId node, Reader& in) override { inner_->load(node, in); }

 private:
  struct Original {
    Link* link;
    Link was;
  };

  /// Other inboxes may share these links, so each is put back after the transition.
  void convert_inbox(NodeId number) {
    const Node& node = work_->post.nodes[number];
    const Index count = node.messages();
    if (count == 0) return;
    const Link* const* inbox = work_->post.sorted_inbox(node.last_link, count);
    if (inbox[count - 1]->port < inputs_) return;
    const bool is_mixed = inbox[0]->port < inputs_;
    for (Index at = 0; at < count; ++at) {
      Link& link = *const_cast<Link*>(inbox[at]);
      originals_.push_back({&link, link});
      link.port %= inputs_;
    }
    // Sorted again, values fall into their places among the model's own messages.
    if (is_mixed) {
      std::sort(originals_.begin(), originals_.end(),
                [](const Original& a, const Original& b) { return a.link < b.link; });
      inbox = work_->post.sorted_inbox(node.last_link, count);
    }
    for (Index at = 0; at < count; ++at) {
      const auto precedes = [&](const Original& one) { return one.link < inbox[at]; };
      replace(is_mixed ? *std::partition_point(originals_.begin(), originals_.end(), precedes)
                       : originals_[at],
              number, at);
    }
  }

  void replace(const Original& original, NodeId number, Index position) {
    Link& link = *original.link;
    const ValueType& type = *ports_->inputs[link.port].type;
    void* const message = scratch_.allocate(sizeof(Envelope), type.size, type.alignment);
    if (original.was.port == link.port) {
      type.copy(message, link.value);
    } else {
      conversions_[number - nodes_.first]->at(link.port).make(
          message, *static_cast<const ddml::Value*>(link.value));
    }
    // The pool sorts by sender, which models cannot see. So the position stands in for it.
    new (&envelope_of(message)) Envelope{position, none};
    link.value = message;
  }

  void restore_inbox() {
    for (const auto& [link, was] : originals_) {
      const auto destroy = ports_->inputs[link->port].type->destroy;
      if (destroy != nullptr && link->value != was.value) destroy(const_cast<void*>(link->value));
      *link = was;
    }
    originals_.clear();
    scratch_.reset();
  }

  std::unique_ptr<PoolBase> inner_;
  std::shared_ptr<const Interface> ports_;
  Index inputs_;
  std::vector<const Conversions*> conversions_;
  Workspace* work_ = nullptr;
  Range nodes_;
  std::vector<Original> originals_;
  Arena scratch_;
};

class ConvertingAtomics final : public Atomics {
 public:
  ConvertingAtomics(const Member& member, Conversions conversions)
      : Atomics(member.atomics->state(), member.atomics->time()),
        inner_(member.atomics),
        ports_(member.interface),
        conversions_(std::move(conversions)) {}

  std::unique_ptr<PoolBase> make_pool() const override {
    return std::make_unique<ConvertingPool>(inner_->make_pool(), ports_);
  }

  void append(PoolBase& pool, const Batch& batch, Index& element) const override {
    auto& converting = static_cast<ConvertingPool&>(pool);
    converting.add(batch.last_element - element, conversions_);
    inner_->append(converting.inner(), batch, element);
  }

 private:
  std::shared_ptr<const Atomics> inner_;
  std::shared_ptr<const Interface> ports_;
  Conversions conversions_;
};

constexpr ValueType no_state{.id = &typeid(Outlet)};

class ConvertingOutlet final : public Outlet {
 public:
  explicit ConvertingOutlet(std::vector<Onward> onward)
      : Outlet(no_state, typeid(Time)), onward_(std::move(onward)) {}

  Index onward_port(Index input) const override { return onward_[input].port; }

  void send_on(Post& post, Index input, const void* value, const void* delay) const override {
    const auto& [port, conversion] = onward_[input];
    post.send<ddml::Value>(port, envelope_of(value).address, conversion.value_of(value), delay);
    // Observers have been told of this message once.
    if (post.is_watched) post.sent.pop_back();
  }

 private:
  std::vector<Onward> onward_;
};

}  // namespace

std::shared_ptr<const Atomics> converting_inputs(const Member& member, Conversions conversions) {
  return std::make_shared<ConvertingAtomics>(member, std::move(conversions));
}

std::shared_ptr<const Atomics> converting_outlet(std::vector<Onward> onward) {
  return std::make_shared<ConvertingOutlet>(std::move(onward));
}

}  // namespace exadevs::detail::component
