#pragma once

#include <exadevs/cli/detail/draw/cuts.hpp>
#include <exadevs/cli/detail/draw/graph.hpp>
#include <exadevs/cli/detail/draw/request.hpp>
#include <exadevs/ddml/detail/program.hpp>

namespace exadevs::gpss {
class SourceProgram;
}

// The diagrams, and the parts that they share.
namespace exadevs::detail::draw {

/// A coupled model, or one atomic component of it.
struct Subject {
  std::string title;
  Index scope = 0;
  Index member = none;
  /// Null unless the model comes from a file.
  const ddml::Type* type = nullptr;
};

/// Returns the atomic types of the file that it shows. `cuts` is null without a partition.
std::vector<const ddml::Type*> draw_structure(Graph& graph, const FlatModel& model,
                                              const Subject& subject, const Cuts* cuts,
                                              const DrawRequest& request);

/// A port at which arrows start or end: the member, whether it is an output, and its number.
using Socket = std::tuple<Index, bool, Index>;
inline Socket socket_of(const End& end) { return {end.member, end.is_output, end.port}; }

/// The arrows in one frame. An end that has no socket is at the node `fold`.
void draw_couplings(Graph& graph, const Network& network,
                    const std::map<Socket, std::string>& sockets, const std::string& fold,
                    const std::function<bool(const Coupling&)>& is_cut);

void draw_states(Graph& graph, const ddml::Type& type, const DrawRequest& request);

void draw_blocks(Graph& graph, const std::string& title, const gpss::SourceProgram& source,
                 const DrawRequest& request);

/// A bar with a stretch for each rank that has some of these atomic models, and their numbers.
std::string rank_bar(const Cuts& cuts, Range atomics);
std::string rank_colour(Index rank);
void explain_ranks(Graph& graph, const Cuts& cuts, Range atomics, const std::string& method);

/// Such as "100,000".
std::string grouped(std::uint64_t count);

}  // namespace exadevs::detail::draw
