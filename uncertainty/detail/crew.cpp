#include <exadevs/uncertainty/detail/crew.hpp>

#include <deque>

namespace exadevs::detail {

std::string_view Crew::answer(std::string_view batch, const std::function<void()>& between) {
  replies_.clear();
  for (Reader in(batch); !in.empty();) {
    expander_.expand(in.get_text(), replies_);
    if (between) between();
  }
  return replies_.view();
}

std::string_view Crew::work_on(std::string_view batch, const std::function<void()>& between) {
  if (group_.ranks() > 1) group_.broadcast(std::string(batch));
  return answer(batch, between);
}

void Crew::serve(Transport& link) {
  std::deque<std::string> batches;
  // Polling is also what moves the last replies on their way.
  const auto listen = [&] {
    while (const auto packet = link.poll()) batches.emplace_back(packet->bytes);
  };
  for (;; batches.pop_front()) {
    if (batches.empty()) batches.emplace_back(link.wait().bytes);
    if (batches.front().empty()) return dismiss();
    link.send(0, {}, work_on(batches.front(), listen));
  }
}

void Crew::follow() {
  for (std::string batch; !(batch = group_.broadcast({})).empty();) answer(batch, {});
}

}  // namespace exadevs::detail
