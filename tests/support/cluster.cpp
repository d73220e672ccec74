#include "support/cluster.hpp"

#include <exadevs/mpi/detail/transport.hpp>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <limits>
#include <map>
#include <mutex>
#include <random>
#include <thread>

namespace exadevs::test {
namespace {

using detail::Index;

constexpr double never = std::numeric_limits<double>::infinity();
/// Far more calls to the transport than any test needs.
constexpr std::uint64_t max_calls = 20'000'000;

/// Unwinds the ranks of a cluster that hangs; no handler of std::exception stops it.
struct Stopped {};

struct Parcel {
  double due;
  Index from;
  std::string bytes;
};

/// In order of `due`.
using Mailbox = std::deque<Parcel>;

/// What has come to one rank within one group.
struct Inbox {
  Mailbox packets;
  /// For collectives, by sender.
  std::map<Index, Mailbox> parts;
};

/// Names a group by the splits that led to it: which split of its parent each was.
using Lineage = std::vector<unsigned>;

struct Rank {
  std::map<Lineage, Inbox> inboxes;
  /// When the last packet from each sender is due.
  std::vector<double> last_due;
  const Mailbox* awaited = nullptr;
  bool is_done = false;
  std::condition_variable turn;

  double ready_at() const {
    if (is_done) return never;
    return awaited == nullptr ? 0 : awaited->empty() ? never : awaited->front().due;
  }
};

/// Only the rank whose turn it is touches any of this.
class Cluster {
 public:
  Cluster(Index size, const Weather& weather)
      : ranks(size), weather_(weather), random_(weather.seed) {
    for (Rank& rank : ranks) rank.last_due.resize(size);
  }

  double tick() {
    if (++calls_ > max_calls && fault.empty()) fault = "livelock: the ranks never finish";
    if (!fault.empty()) throw Stopped();
    return now_ += weather_.pause * uniform();
  }

  void send(Index from, Index to, const Lineage& group, std::string bytes) {
    double& due = ranks[to].last_due[from];
    due = std::max(due, tick() + weather_.latency * uniform() * (uniform() < 0.03 ? 100 : 1));
    Mailbox& box = ranks[to].inboxes[group].packets;
    const auto later = std::partition_point(box.begin(), box.end(),
                                            [&](const Parcel& one) { return one.due <= due; });
    box.insert(later, {due, from, std::move(bytes)});
  }

  bool has_mail(const Mailbox& box) const { return !box.empty() && box.front().due <= now_; }

  void maybe_yield(Index self) {
    if (uniform() < weather_.preemption) yield(self);
    tick();
  }

  Parcel take(Index self, Mailbox& box) {
    ranks[self].awaited = &box;
    if (!has_mail(box)) yield(self);
    ranks[self].awaited = nullptr;
    tick();
    Parcel parcel = std::move(box.front());
    box.pop_front();
    return parcel;
  }

  void await_turn(Index self) {
    std::unique_lock lock(mutex_);
    ranks[self].turn.wait(lock, [&] { return running_ == self; });
  }

  void pass_turn() {
    const std::vector<Index> ready = ready_ranks();
    if (ready.empty()) return;
    const Index next = ready[random_() % ready.size()];
    {
      const std::lock_guard lock(mutex_);
      running_ = next;
    }
    ranks[next].turn.notify_one();
  }

  std::deque<Rank> ranks;
  std::string fault;

 private:
  double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

  void yield(Index self) {
    pass_turn();
    await_turn(self);
  }

  std::vector<Index> ready_ranks() {
    double first = never;
    for (const Rank& rank : ranks) first = std::min(first, rank.ready_at());
    if (first != never) now_ = std::max(now_, first);
    std::vector<Index> ready;
    for (Index number = 0; number < ranks.size(); ++number) {
      if (ranks[number].is_done) continue;
      if (first == never && fault.empty()) fault = "deadlock: every rank waits";
      if (!fault.empty() || ranks[number].ready_at() <= now_) ready.push_back(number);
    }
    return ready;
  }

  Weather weather_;
  std::mt19937_64 random_;
  double now_ = 0;
  std::uint64_t calls_ = 0;
  std::mutex mutex_;
  Index running_ = 0;
};

class ClusterTransport final : public detail::Transport {
 public:
  /// For the cluster's rank `self`, in the group of `size` ranks that begins at `first`.
  ClusterTransport(Cluster& cluster, Index self, Index first, Index size, Lineage lineage)
      : Transport(self - first, size),
        cluster_(cluster),
        self_(self),
        first_(first),
        lineage_(std::move(lineage)),
        own_(inbox(rank())) {}

  void send(Index to, std::string_view head, std::string_view body) override {
    cluster_.send(self_, first_ + to, lineage_, std::string(head).append(body));
    cluster_.maybe_yield(self_);
  }

  std::optional<Packet> poll() override {
    cluster_.maybe_yield(self_);
    return cluster_.has_mail(own_.packets) ? std::optional(wait()) : std::nullopt;
  }

  Packet wait() override {
    lent_ = std::make_unique<Parcel>(cluster_.take(self_, own_.packets));
    return {lent_->from - first_, lent_->bytes};
  }

  std::vector<std::string> gather(std::string_view bytes) override {
    inbox(0).parts[rank()].push_back({0, self_, std::string(bytes)});
    std::vector<std::string> all;
    for (Index from = 0; rank() == 0 && from < ranks(); ++from)
      all.push_back(cluster_.take(self_, own_.parts[from]).bytes);
    return all;
  }

  std::string broadcast(std::string bytes) override {
    for (Index to = 0; rank() == 0 && to < ranks(); ++to)
      inbox(to).parts[0].push_back({0, self_, bytes});
    return cluster_.take(self_, own_.parts[0]).bytes;
  }

  std::unique_ptr<Transport> split(Index size) override {
    Lineage lineage = lineage_;
    lineage.push_back(splits_++);
    const Index first = rank() / size * size;
    const Index members = std::min(size, ranks() - first);
    if (members == 1) return detail::make_solo_transport();
    return std::make_unique<ClusterTransport>(cluster_, self_, first_ + first, members, lineage);
  }

  double clock() const override { return cluster_.tick(); }

 private:
  Inbox& inbox(Index member) { return cluster_.ranks[first_ + member].inboxes[lineage_]; }

  Cluster& cluster_;
  Index self_;
  Index first_;
  Lineage lineage_;
  Inbox& own_;
  unsigned splits_ = 0;
  std::unique_ptr<Parcel> lent_;
};

}  // namespace

Weather Weather::random(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto among = [&](const std::vector<double>& all) { return all[random() % all.size()]; };
  return {seed, among({0, 1e-6, 1e-5, 1e-4, 1e-3}), among({1e-6, 1e-5, 1e-4, 1e-3}),
          among({0.01, 0.05, 0.2})};
}

void on_cluster(unsigned ranks, const Weather& weather, const std::function<void(Job&)>& program) {
  Cluster cluster(ranks, weather);
  std::exception_ptr thrown;
  std::vector<std::thread> threads;
  for (Index rank = 0; rank < ranks; ++rank) {
    threads.emplace_back([&, rank] {
      cluster.await_turn(rank);
      try {
        Job job(std::make_unique<ClusterTransport>(cluster, rank, 0, ranks, Lineage{}));
        program(job);
        job.finish();
      } catch (...) {
        if (!thrown && cluster.fault.empty()) thrown = std::current_exception();
      }
      cluster.ranks[rank].is_done = true;
      cluster.pass_turn();
    });
  }
  for (std::thread& thread : threads) thread.join();
  if (thrown) std::rethrow_exception(thrown);
  if (!cluster.fault.empty()) throw std::logic_error(cluster.fault);
  for (const Rank& rank : cluster.ranks) {
    for (const auto& [group, inbox] : rank.inboxes) {
      if (!inbox.packets.empty()) throw std::logic_error("a packet was never received");
    }
  }
}

}  // namespace exadevs::test
