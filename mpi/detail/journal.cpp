#include <exadevs/core/detail/codec.hpp>
#include <exadevs/mpi/detail/journal.hpp>
#include <exadevs/mpi/detail/packet_kind.hpp>

#include <algorithm>

namespace exadevs::detail {

bool Journal::watches_transitions() const {
  return std::any_of(recorders_.begin(), recorders_.end(),
                     [](const Recorder* one) { return one->watches_transitions(); });
}

bool Journal::watches_outputs() const {
  return std::ranges::any_of(recorders_, &Recorder::watches_outputs);
}

template <class Event>
void Journal::record(const Event& event, std::uint64_t position) {
  for (Index number = 0; number < recorders_.size(); ++number) {
    std::string bytes;
    recorders_[number]->format(event, bytes);
    if (bytes.empty()) continue;
    bytes_made_ += sizeof(Record) + bytes.size();
    fresh_.push_back({{event.time, 2 * event.step + 1}, position, number, std::move(bytes)});
  }
}

void Journal::add(const Transition& transition) {
  record(transition, std::uint64_t{none} << 32 | transition.model.id());
}

void Journal::add(const Note& note) {
  record(note, std::uint64_t{none} << 32 | note.model.id());
  has_fresh_notes_ = true;
}

void Journal::add(const TopOutput& output) {
  record(output, std::uint64_t{output.port_number} << 32 |
                     static_cast<AtomicId>(output.message.sender.id() + 1));
}

bool Journal::hand_in(std::uint64_t round) {
  if (fresh_.empty()) return false;
  if (std::exchange(has_fresh_notes_, false)) {
    std::ranges::stable_sort(fresh_, [](const Record& a, const Record& b) {
      return a.stamp == b.stamp ? a.position < b.position : a.stamp < b.stamp;
    });
  }
  if (transport_.rank() == 0) {
    keep(0, fresh_);
    return false;
  }
  Writer out;
  out.put(PacketKind::records);
  out.put(round);
  encode(out, fresh_);
  fresh_.clear();
  transport_.send(0, {}, out.view());
  return true;
}

void Journal::receive(Index from, Reader body) {
  ++packets_[body.get<std::uint64_t>() % 2];
  auto records = decoded<std::vector<Record>>(body);
  keep(from, records);
}

void Journal::keep(Index origin, std::vector<Record>& records) {
  std::move(records.begin(), records.end(), std::back_inserter(waiting_[origin]));
  records.clear();
}

bool Journal::has_all(std::uint64_t round, std::int64_t packets) {
  if (packets_[round % 2] != packets) return false;
  packets_[round % 2] = 0;
  return true;
}

void Journal::save(Writer& out) const {
  std::vector<std::string> names;
  for (const Recorder* recorder : recorders_) names.push_back(recorder->name());
  encode(out, names);
  for (const auto& [origin, queue] : waiting_) {
    if (!queue.empty()) encode(out, queue);
  }
}

void Journal::restore(Reader in) {
  const auto names = decoded<std::vector<std::string>>(in);
  // Each old rank's records stay a queue of their own, under a number that no rank has now.
  for (Index origin = transport_.ranks(); !in.empty(); ++origin) {
    for (Record& record : decoded<std::vector<Record>>(in)) {
      const auto recorder = std::find_if(
          recorders_.begin(), recorders_.end(),
          [&](const Recorder* one) { return one->name() == names.at(record.recorder); });
      if (recorder == recorders_.end()) continue;
      record.recorder = static_cast<Index>(recorder - recorders_.begin());
      waiting_[origin].push_back(std::move(record));
    }
  }
}

void Journal::release_before(const Stamp<Time>& floor) {
  using Queue = std::deque<Record>;
  const auto is_due = [&floor](const Queue* queue) {
    return !queue->empty() && queue->front().stamp < floor;
  };
  const auto later = [](const Queue* a, const Queue* b) {
    const Record& x = a->front();
    const Record& y = b->front();
    return x.stamp == y.stamp ? y.position < x.position : y.stamp < x.stamp;
  };
  std::priority_queue<Queue*, std::vector<Queue*>, decltype(later)> due(later);
  for (auto& [origin, queue] : waiting_) {
    if (is_due(&queue)) due.push(&queue);
  }
  while (!due.empty()) {
    Queue* queue = due.top();
    due.pop();
    const Record record = std::move(queue->front());
    queue->pop_front();
    recorders_[record.recorder]->write(record.stamp.time, record.bytes);
    if (is_due(queue)) due.push(queue);
  }
}

}  // namespace exadevs::detail
