#include <exadevs/core/detail/codec.hpp>
#include <exadevs/mpi/detail/divide.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <filesystem>

namespace exadevs::detail {
namespace {

struct Method {
  std::string_view name;
  Pieces (*divide)(const FlatModel&, Index, const Weights*);
};

constexpr std::array<Method, 4> methods{
    {{"auto", partition_automatically},
     {"blocks", partition_in_blocks},
     {"round-robin",
      [](const FlatModel& model, Index ranks, const Weights* /*weights*/) {
        return partition_round_robin(model, ranks);
      }},
     {"metis", partition_with_metis}}};

}  // namespace

Pieces divide(const FlatModel& model, Index ranks, const std::string& name,
              const std::string& encoding, const std::string& profile) {
  std::optional<Weights> weights;
  if (!profile.empty()) {
    if (name != "auto" && name != "blocks" && name != "metis")
      throw InputError("--weights needs the partition auto, blocks or metis");
    weights.emplace(model, profile, encoding);
  }
  std::vector<std::string> names;
  for (const Method& method : methods) {
    if (method.name == name)
      return ranks == 1 ? Pieces{{model.size(), 0}}
                        : method.divide(model, ranks, weights ? &*weights : nullptr);
    names.emplace_back(method.name);
  }
  if (std::error_code ignored; !std::filesystem::exists(name, ignored)) {
    throw InputError(fmt::format("--partition: '{}' is neither a method nor a file.{}", name,
                                 text::suggestion(name, names)));
  }
  return partition_from_file(model, ranks, name, encoding);
}

Pieces partition_in_blocks(const FlatModel& model, Index ranks, const Weights* weights) {
  Pieces pieces;
  if (weights != nullptr) {
    for (Index rank = 0, placed = 0; rank < ranks; ++rank) {
      const Index end = weights->count_for({0, model.size()}, (rank + 1.0) / ranks);
      pieces.push_back({end - std::exchange(placed, end), rank});
    }
    return pieces;
  }
  for (Index rank = 0; rank < ranks; ++rank)
    pieces.push_back({model.size() / ranks + (rank < model.size() % ranks ? 1 : 0), rank});
  return pieces;
}

Pieces partition_round_robin(const FlatModel& model, Index ranks) {
  Pieces pieces(model.size());
  for (AtomicId id = 0; id < model.size(); ++id) pieces[id] = {1, id % ranks};
  return pieces;
}

Placement partition(Job& job, const FlatModel& model, const std::string& method,
                    const std::string& encoding, const std::string& weights) {
  // Rank 0 decides, so that only it needs the file, or the memory for a graph of the whole model.
  Writer out;
  job.together([&] {
    if (job.rank() == 0) encode(out, divide(model, job.ranks(), method, encoding, weights));
  });
  const std::string bytes = job.transport().broadcast(std::string(out.view()));
  Reader in(bytes);
  return {decoded<Pieces>(in), job.ranks()};
}

}  // namespace exadevs::detail
