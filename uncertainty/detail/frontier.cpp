#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/frontier.hpp>
#include <exadevs/uncertainty/detail/offspring.hpp>

// What save() writes is format 1 of an exploration's checkpoint, and so are a Moment and a task.
namespace exadevs::detail {
namespace {

constexpr std::size_t max_batch_bytes = std::size_t{1} << 20;

}  // namespace

Frontier::Batch& Frontier::take_batch(std::size_t most_tasks, Writer& out) {
  Batch& batch = batches_.emplace_back();
  while (!waiting_.empty() && batch.tasks.size() < most_tasks && out.size() < max_batch_bytes) {
    out.put_text(waiting_.front().bytes);
    batch.tasks.push_back(std::move(waiting_.front()));
    waiting_.pop_front();
  }
  return batch;
}

void Frontier::absorb() {
  for (; !batches_.empty() && !is_full_; batches_.pop_front()) {
    auto& [tasks, replies] = batches_.front();
    if (!replies) return;
    for (Reader in(*replies); !tasks.empty(); tasks.pop_front()) {
      is_full_ = !absorb_reply(tasks.front().node, in);
      if (is_full_) return;
    }
  }
}

bool Frontier::absorb_reply(Index parent, Reader& in) {
  const auto kind = in.get<Reply>();
  if (kind == Reply::input_error) throw InputError(std::string(in.get_text()));
  if (kind == Reply::model_error) throw ModelError(std::string(in.get_text()));
  const auto children = in.get<Index>();
  if (graph_.size() + std::uint64_t{children} > max_nodes_) return false;
  for (Index child = 0; child < children; ++child) {
    const auto head = decoded<MomentHead>(in);
    const bool is_new = graph_.add(parent, head, in.get_text());
    const std::string_view task = in.get_text();
    if (is_new) add({graph_.size() - 1, std::string(task)});
  }
  if (const std::string_view rest = in.get_text(); !rest.empty()) add({parent, std::string(rest)});
  return true;
}

template <class Visit>
void Frontier::for_each_unanswered(Visit visit) const {
  for (const Batch& batch : batches_) std::ranges::for_each(batch.tasks, visit);
  std::ranges::for_each(waiting_, visit);
}

void Frontier::save(Writer& out, const std::function<void()>& drain) const {
  out.put(graph_.size());
  for (Index node = 0; node < graph_.size(); ++node) {
    out.put(graph_[node].parent);
    encode(out, graph_[node].head);
    out.put_text(graph_[node].moment);
    drain();
  }
  for_each_unanswered([&](const Task& task) {
    encode(out, task);
    drain();
  });
}

void Frontier::load(Reader in) {
  for (auto left = in.get<Index>(); left > 0; --left) {
    const auto parent = in.get<Index>();
    const auto head = decoded<MomentHead>(in);
    graph_.add(parent, head, in.get_text());
  }
  while (!in.empty()) add(decoded<Task>(in));
}

void Frontier::finish() {
  std::vector<Index> unexplored;
  for_each_unanswered([&](const Task& task) { unexplored.push_back(task.node); });
  graph_.finish(unexplored);
}

}  // namespace exadevs::detail
