#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/vault.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

constexpr std::size_t written_at_once = std::size_t{1} << 20;

CheckpointFolder folder_at(const std::string& path) {
  return CheckpointFolder(path, CheckpointFolder::Kind::exploration);
}

}  // namespace

Vault::Vault(const Problem& problem, const ExploreOptions& options)
    : asked_(options.checkpoints), identity_(asked_.identity) {
  const bool is_exact = options.method == ExploreOptions::Method::exact;
  identity_["seed"] = std::to_string(options.settings.seed);
  identity_["semantics"] = name_of(options.settings.semantics);
  identity_["end (--until)"] = options.until.to_string();
  identity_["method"] = is_exact ? "exact" : "bounds";
  identity_[structure_key] = fmt::format("{:016x}", problem.structure);
  if (!is_exact) identity_["limit of branches"] = std::to_string(options.max_branches_per_step);
  for (const std::string& order : options.orders) identity_["order " + order] = "chosen";
  Writer input(true);
  encode(input, std::tie(problem.events, problem.unknowns));
  identity_["hash of the input"] = fmt::format("{:016x}", mix(0, input.view()));

  if (asked_.folder.empty()) return;
  const CheckpointFolder folder = folder_at(asked_.folder);
  folder.discard(folder.begin_for(identity_, asked_.resume,
                                  [](const auto& current) { return common_of(current).identity; }));
}

Vault::Common Vault::common_of(const CheckpointFolder::Current& current) {
  Reader in(current.common);
  return decoded<Common>(in);
}

double Vault::restore(Frontier& frontier) const {
  const CheckpointFolder folder = folder_at(asked_.resume);
  const CheckpointFolder::Current current = folder.read_current();
  const Common common = common_of(current);
  if (const std::string other = difference(common.identity, identity_); !other.empty())
    throw InputError({asked_.resume}, "this checkpoint is of another exploration: " + other + ".");
  frontier.load(Reader(folder.read_shard(current.generation, 0, common.shard)));
  return common.seconds;
}

void Vault::save(const Frontier& frontier, double seconds) const {
  const CheckpointFolder folder = folder_at(asked_.folder);
  const std::uint64_t generation = folder.begin();
  try {
    CheckpointFolder::Part shard = folder.write_shard(generation, 0);
    Writer out;
    const auto drain = [&](std::size_t least) {
      if (out.size() < least) return;
      shard.write(out.view());
      out.clear();
    };
    frontier.save(out, [&] { drain(written_at_once); });
    drain(0);
    encode(out, Common{identity_, shard.finish(), seconds});
    folder.commit(generation, out.view(), identity_.contains("model") ? identity_.at("model") : "",
                  identity_.at("end (--until)"));
  } catch (...) {
    folder.discard(generation);
    throw;
  }
}

}  // namespace exadevs::detail
