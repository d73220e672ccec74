#include <exadevs/cli/detail/draw/diagrams.hpp>
#include <exadevs/gpss/detail/read/source_program.hpp>

#include <fmt/core.h>

#include <algorithm>

// GPSS programs as block diagrams.
namespace exadevs::detail::draw {
namespace {

using gpss::Instruction;
using gpss::Verb;
using gpss::Word;

constexpr Stroke onward{"next", "solid", "ink", "———", "to the next block"};
constexpr Stroke jump{"jump", "solid", "c1", "———", "to another block"};
constexpr Stroke others{"others", "dashed", "c4", "– – – –", "where other transactions go"};

/// After the shapes that GPSS's manuals give the blocks, and the flags at their sides.
struct Symbol {
  const char* shape;
  const char* colour;
  const char* flag = "";
};

Symbol symbol_of(Verb verb) {
  switch (verb) {
      // clang-format off
    case Verb::generate: return {"house", "c2"};
    case Verb::terminate: return {"ellipse", "c2"};
    case Verb::advance: return {"box", "c5", "◷"};
    case Verb::test: case Verb::gate: case Verb::transfer: case Verb::loop: case Verb::examine:
      return {"hexagon", "c1"};
    case Verb::seize: case Verb::preempt: return {"box", "c0", "▲"};
    case Verb::release: return {"box", "c0", "▼"};
    case Verb::enter: return {"box", "c0", "◓"};
    case Verb::leave: return {"box", "c0", "◒"};
    case Verb::favail: case Verb::funavail: case Verb::savail: case Verb::sunavail:
    case Verb::storage: case Verb::logic:
      return {"box", "c0"};
    case Verb::queue: return {"box", "c3", "●"};
    case Verb::depart: return {"box", "c3", "○"};
    case Verb::tabulate: case Verb::mark: return {"box", "c3"};
    case Verb::split: return {"trapezium", "c4"};
    case Verb::assemble: case Verb::gather: case Verb::match: return {"invtrapezium", "c4"};
    case Verb::link: case Verb::unlink: return {"box", "c4"};
    default: return {"box", "muted"};
      // clang-format on
  }
}

/// How many operands must have been written. The reader rearranges those of some blocks.
std::size_t least_operands(const Instruction& block) {
  if (block.verb == Verb::test) return block.has(gpss::B) ? 3 : 2;
  if (block.verb == Verb::let) return block.name == "BLET" ? 1 : 2;
  if (block.verb == Verb::index) return 2;
  const bool has_text = block.verb == Verb::put || block.verb == Verb::get ||
                        block.verb == Verb::rmult || block.verb == Verb::close ||
                        block.verb == Verb::open || block.verb == Verb::call;
  if (has_text || block.verb == Verb::select || block.verb == Verb::count) return 1;
  std::size_t count = 0;
  for (std::size_t i = 0; i < Instruction::max_operands; ++i) {
    if (block.has(i) || block.words[i] != Word::absent) count = i + 1;
  }
  return count;
}

/// The word after the block's name and its operands, without the comment that may follow them.
std::string operand_text(const Instruction& block, gpss::Field rest) {
  std::string text;
  const auto take = [&] {
    rest = rest.trimmed();
    const gpss::Field field = rest.part(0, gpss::end_of_operands(rest.text));
    rest = rest.part(field.text.size());
    text += (text.empty() || field.empty() ? "" : " ") + field.text;
    return field.split(",").size();
  };
  std::size_t count = 0;
  if (block.relation != gpss::Op::constant) count = std::max<std::size_t>(take(), 1) - 1;
  if (count != 0) return text;
  for (std::size_t more = 1; more != 0 && count < least_operands(block); count += more)
    more = take();
  return text;
}

class BlockDrawing {
 public:
  BlockDrawing(Graph& graph, const gpss::SourceProgram& source, std::size_t limit)
      : graph_(graph),
        program_(source.program()),
        statements_(source.listing().statements),
        shown_(std::min<std::size_t>(program_.block_count, limit)) {}

  void draw(const std::string& title) {
    graph_.open_diagram(
        bold(plain(title)) + small(fmt::format("&nbsp; {} blocks", grouped(program_.block_count))),
        "class=program", "rankdir=TB nodesep=0.4 ranksep=0.25");
    for (gpss::Id block = 0; block < shown_; ++block) add_block(block);
    if (shown_ < program_.block_count || shown_ == 0) {
      const std::string count = grouped(program_.block_count - shown_);
      nodes_.push_back(graph_.node(
          card(row(cell(bold(shown_ == 0 ? "no blocks" : "… " + count + " more blocks"))),
               R"(style="dashed")"),
          "class=fold"));
      if (shown_ != 0) graph_.note(small("… stands for what is beyond --limit."));
    }
    for (gpss::Id block = 0; block < shown_; ++block) add_arrows(block);
    graph_.close();
  }

 private:
  /// Blocks are in the order of their statements, and a macro's share their places.
  std::string operands_of(const Instruction& block) {
    for (std::size_t tried = 0; tried < statements_.size(); ++tried) {
      const gpss::Statement& statement = statements_[next_statement_++ % statements_.size()];
      const text::Place& place = statement.name.place;
      if (place.line == block.place.line && place.file == block.place.file &&
          statement.is(block.name))
        return operand_text(block, statement.rest);
    }
    return "";
  }

  bool goes_on(gpss::Id self) const {
    const Instruction& block = program_.blocks[self];
    if (self + 1 == program_.block_count || program_.blocks[self + 1].verb == Verb::generate)
      return false;
    if (block.verb == Verb::transfer) return !block.has(gpss::B);
    return block.verb != Verb::terminate && block.verb != Verb::link;
  }

  void add_block(gpss::Id self) {
    const Instruction& block = program_.blocks[self];
    const Symbol symbol = symbol_of(block.verb);
    const std::string operands = operands_of(block);
    std::string label =
        block.label.empty() ? "" : small(bold(plain(block.label)) + ":&nbsp; ", jump.colour);
    if (*symbol.flag != '\0') label += small(std::string(symbol.flag) + "&nbsp; ", symbol.colour);
    label += bold(plain(block.name));
    std::string rows = row(cell(label));
    if (!operands.empty()) rows += row(cell(small(plain(operands), "ink")));
    // Blocks of one group stay in one column.
    if (self != 0 && !goes_on(self - 1)) ++column_;
    nodes_.push_back(graph_.node(
        table(rows, R"(cellpadding="0")"),
        fmt::format(
            R"(class=block shape={} group=g{} fontsize=11 margin="0.08,0.04" width=1.5 height=0.3 )"
            R"(style=filled color="{}" fillcolor="{}")",
            symbol.shape, column_, colour(symbol.colour), tint(colour(symbol.colour)))));
  }

  const std::string& node_of(gpss::Id block) const {
    return nodes_[std::min<std::size_t>(block, shown_)];
  }

  static std::string meaning_of(const Instruction& block, std::size_t operand) {
    const bool is_second = operand == gpss::C;
    switch (block.verb) {
        // clang-format off
      case Verb::test: case Verb::gate: case Verb::examine: return "no";
      case Verb::loop: return "again";
      case Verb::execute: return "acts as";
      case Verb::split: return "copies";
      case Verb::match: return "partner";
      case Verb::link: return "if it is free";
      case Verb::unlink: return operand == gpss::B ? "unlinked" : "if none";
      case Verb::displace: return operand == gpss::B ? "displaced" : "if none";
      case Verb::preempt: case Verb::funavail: return "interrupted";
      case Verb::transfer: break;
      case Verb::open: case Verb::close: case Verb::read: case Verb::write: case Verb::get:
        return "on failure";
      default: return "if none";
        // clang-format on
    }
    if (block.words[gpss::A] == Word::both) return is_second ? "if refused" : "first";
    if (block.words[gpss::A] == Word::sim) return is_second ? "if delayed" : "";
    if (block.words[gpss::A] == Word::sbr) return "call";
    return block.has(gpss::A) && is_second ? "by chance" : "";
  }

  /// The blocks that an operand can lead to; `none` is one that is computed.
  std::vector<gpss::Id> targets_of(const Instruction& block, std::size_t operand) const {
    // The reader copies the C operand of a TEST to B.
    if (!block.has(operand) || (block.verb == Verb::test && operand == gpss::C)) return {};
    const Word mode = block.verb == Verb::transfer ? block.words[gpss::A] : Word::absent;
    if ((mode == Word::fn || mode == Word::p) && operand == gpss::B) return {gpss::none};
    const gpss::Node& node = program_.nodes[block.operands[operand]];
    if (node.op != gpss::Op::entity || node.kind != gpss::Kind::block) return {};
    if ((mode != Word::all && mode != Word::pick) || operand != gpss::C || !block.has(gpss::B))
      return {node.slot};
    const gpss::Id first = program_.nodes[block.operands[gpss::B]].slot;
    const gpss::Node* step =
        block.has(gpss::D) ? &program_.nodes[block.operands[gpss::D]] : nullptr;
    if (first == gpss::none || node.slot == gpss::none ||
        (step != nullptr && step->op != gpss::Op::constant))
      return {node.slot};
    std::vector<gpss::Id> between;
    const std::int64_t stride =
        step != nullptr ? std::max<std::int64_t>(step->value.truncated(), 1) : 1;
    for (std::int64_t at = first + stride; at <= node.slot && at < std::ssize(nodes_) + stride;
         at += stride)
      between.push_back(static_cast<gpss::Id>(at));
    return between;
  }

  void add_arrows(gpss::Id self) {
    const Instruction& block = program_.blocks[self];
    if (goes_on(self)) graph_.edge(nodes_[self], node_of(self + 1), onward, {}, "weight=20");
    for (std::size_t operand = 0; operand < Instruction::max_operands; ++operand) {
      for (const gpss::Id target : targets_of(block, operand)) {
        const std::string meaning = meaning_of(block, operand);
        const bool moves_others = block.verb == Verb::split || block.verb == Verb::match ||
                                  meaning == "unlinked" || meaning == "displaced" ||
                                  meaning == "interrupted";
        const std::string to =
            target != gpss::none ? node_of(target) : graph_.node(small("<i>a computed block</i>"));
        // A jump back to the block just above would lie on the arrow that came from there.
        const char* side = target + 1 == self && target != gpss::none ? ":e" : "";
        graph_.edge(nodes_[self] + side, to + side, moves_others ? others : jump,
                    meaning.empty() ? Lines() : Lines{meaning},
                    block.verb == Verb::match ? "constraint=false" : "");
      }
    }
  }

  Graph& graph_;
  const gpss::Program& program_;
  const std::vector<gpss::Statement>& statements_;
  std::size_t shown_;
  std::size_t next_statement_ = 0;
  std::size_t column_ = 0;
  Lines nodes_;
};

}  // namespace

void draw_blocks(Graph& graph, const std::string& title, const gpss::SourceProgram& source,
                 const DrawRequest& request) {
  BlockDrawing(graph, source, request.limit.value_or(500)).draw(title);
}

}  // namespace exadevs::detail::draw
