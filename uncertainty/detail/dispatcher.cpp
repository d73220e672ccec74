#include <exadevs/uncertainty/detail/dispatcher.hpp>

#include <fmt/core.h>

#include <thread>

namespace exadevs::detail {
namespace {

/// A group has its next batches in hand, enough to outlast rank 0's pauses.
constexpr std::size_t batches_per_group = 3;
constexpr double seconds_per_batch = 2e-3;
/// Rank 0 takes less at a time, as the others wait for it.
constexpr double seconds_per_own_batch = 3e-4;
/// More waiting branches than this for each group call for another.
constexpr std::size_t crowded = 2;

}  // namespace

std::string greeting(const ExploreOptions& options) {
  Writer out;
  encode(out, options.checkpoints.identity);
  return std::string(out.view());
}

Dispatcher::Dispatcher(Frontier& frontier, Crew& own, Transport& world,
                       const ExploreOptions& options, std::string problem)
    : frontier_(frontier),
      own_(own),
      world_(world),
      options_(options),
      problem_(std::move(problem)),
      may_spawn_(options.spawn) {
  for (Index leader = options.group_size; leader < world.ranks(); leader += options.group_size)
    groups_.push_back({&world, leader});
  for (std::size_t at = 0; at < batches_per_group * groups_.size(); ++at)
    idle_.push_back(at % groups_.size());
}

void Dispatcher::turn() {
  spawn_if_busy();
  supply();
  frontier_.waiting() != 0 ? work() : await();
  collect();
  frontier_.absorb();
}

std::size_t Dispatcher::batch_size(double seconds) const {
  const std::size_t share = frontier_.waiting() / (batches_per_group * (groups_.size() + 1));
  return std::max<std::size_t>(
      1, std::min(share, static_cast<std::size_t>(seconds / seconds_per_task_)));
}

/// The last task stays here, so that a branch that does not fork is not sent back and forth.
void Dispatcher::supply() {
  for (; !idle_.empty() && frontier_.waiting() > 1; idle_.pop_front()) {
    Group& group = groups_[idle_.front()];
    tasks_.clear();
    group.batches.push_back(&frontier_.take_batch(batch_size(seconds_per_batch), tasks_));
    group.link->send(group.leader, {}, tasks_.view());
    ++packets_;
  }
}

void Dispatcher::work() {
  tasks_.clear();
  Frontier::Batch& batch = frontier_.take_batch(batch_size(seconds_per_own_batch), tasks_);
  const double start = world_.clock();
  // A long packet moves only while both its ends poll.
  batch.replies = own_.work_on(tasks_.view(), [this] { collect(); });
  const double seconds = (world_.clock() - start) / static_cast<double>(batch.tasks.size());
  seconds_per_task_ = (seconds_per_task_ + std::max(seconds, 1e-7)) / 2;
  own_tasks_ += batch.tasks.size();
}

void Dispatcher::take(Group& group, std::string_view replies) {
  group.batches.front()->replies = replies;
  group.tasks += group.batches.front()->tasks.size();
  group.batches.pop_front();
  idle_.push_back(static_cast<std::size_t>(&group - groups_.data()));
  ++packets_;
}

bool Dispatcher::collect() {
  const std::uint64_t before = packets_;
  while (const auto packet = world_.poll())
    take(groups_[packet->from / options_.group_size - 1], packet->bytes);
  for (Group& group : std::span(groups_).last(links_.size())) {
    while (const auto packet = group.link->poll()) take(group, packet->bytes);
  }
  return packets_ != before;
}

void Dispatcher::await() {
  if (links_.empty()) {
    const Transport::Packet packet = world_.wait();
    return take(groups_[packet.from / options_.group_size - 1], packet.bytes);
  }
  while (!collect()) std::this_thread::yield();
}

void Dispatcher::spawn_if_busy() {
  if (may_spawn_ == 0 || frontier_.waiting() <= crowded * (groups_.size() + 1)) return;
  try {
    links_.push_back(spawn());
  } catch (const std::runtime_error& error) {
    may_spawn_ = 0;
    if (options_.on_remark) {
      options_.on_remark(fmt::format("cannot spawn a group: {}. Carrying on with {}.", error.what(),
                                     groups_.size() + 1));
    }
    return;
  }
  --may_spawn_;
  idle_.insert(idle_.begin(), batches_per_group, groups_.size());
  groups_.push_back({links_.back().get(), 1});
}

std::unique_ptr<Transport> Dispatcher::spawn() {
  std::unique_ptr<Transport> link = world_.spawn(options_.group_size);
  const bool has_our_model = link->wait().bytes == greeting(options_);
  link->send(1, {}, has_our_model ? problem_ : "");
  if (has_our_model) return link;
  link->close();
  throw std::runtime_error("the model's files have changed since the job started");
}

void Dispatcher::dismiss() {
  while (idle_.size() < batches_per_group * groups_.size()) await();
  for (const Group& group : groups_) group.link->send(group.leader, {}, {});
  own_.dismiss();
  for (const auto& link : links_) link->close();
}

std::vector<std::uint64_t> Dispatcher::tasks_done() const {
  std::vector<std::uint64_t> tasks{own_tasks_};
  for (const Group& group : groups_) tasks.push_back(group.tasks);
  return tasks;
}

}  // namespace exadevs::detail
