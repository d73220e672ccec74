#include "support/cluster.hpp"

#include <exadevs/mpi/detail/transport.hpp>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <limits>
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

struct Rank {
  Mailbox packets;
  /// For collectives, by sender.
  std::vector<Mailbox> parts;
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
    for (Rank& rank : ranks) {
      rank.parts.resize(size);
      rank.last_due.resize(size);
    }
  }

  double tick() {
    if (++calls_ > max_calls && fault.empty()) fault = "livelock: the ranks never finish";
    if (!fault.empty()) throw Stopped();
    return now_ += weather_.pause * uniform();
  }

  void send(Index from, Index to, std::string bytes) {
    double& due = ranks[to].last_due[from];
    due = std::max(due, tick() + weather_.latency * uniform() * (uniform() < 0.03 ? 100 : 1));
    Mailbox& box = ranks[to].packets;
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
  ClusterTransport(Cluster& cluster, Index rank)
      : Transport(rank, static_cast<Index>(cluster.ranks.size())),
        cluster_(cluster),
        own_(cluster.ranks[rank]) {}

  void send(Index to, std::string_view head, std::string_view body) override {
    cluster_.send(rank(), to, std::string(head).append(body));
    cluster_.maybe_yield(rank());
  }

  std::optional<Packet> poll() override {
    cluster_.maybe_yield(rank());
    return cluster_.has_mail(own_.packets) ? std::optional(wait()) : std::nullopt;
  }

  Packet wait() override {
    lent_ = std::make_unique<Parcel>(cluster_.take(rank(), own_.packets));
    return {lent_->from, lent_->bytes};
  }

  std::vector<std::string> gather(std::string_view bytes) override {
    cluster_.ranks[0].parts[rank()].push_back({0, rank(), std::string(bytes)});
    std::vector<std::string> all;
    for (Index from = 0; rank() == 0 && from < ranks(); ++from)
      all.push_back(cluster_.take(0, own_.parts[from]).bytes);
    return all;
  }

  std::string broadcast(std::string bytes) override {
    for (Index to = 0; rank() == 0 && to < ranks(); ++to)
      cluster_.ranks[to].parts[0].push_back({0, 0, bytes});
    return cluster_.take(rank(), own_.parts[0]).bytes;
  }

  double clock() const override { return cluster_.tick(); }

 private:
  Cluster& cluster_;
  Rank& own_;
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
        Job job(std::make_unique<ClusterTransport>(cluster, rank));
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
    if (!rank.packets.empty()) throw std::logic_error("a packet was never received");
  }
}

}  // namespace exadevs::test
