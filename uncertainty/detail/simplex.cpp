#include <exadevs/uncertainty/detail/simplex.hpp>

#include <algorithm>
#include <stdexcept>

// The dual simplex method. It starts at the best corner of the box and moves to satisfy one broken
// row after another; Bland's rule keeps it from cycling.
namespace exadevs::detail {
namespace {

/// A number plus a multiple of an infinitesimal, by which a strict bound is lower.
struct Slack {
  Time value;
  Time infinitesimal;

  bool is_negative() const {
    return value.is_negative() || (value.is_zero() && infinitesimal.is_negative());
  }
  void subtract(const Time& factor, const Slack& other) {
    value -= factor * other.value;
    infinitesimal -= factor * other.infinitesimal;
  }
};

Slack slack_of(const Bound& bound) { return {bound.value, bound.is_strict ? -1 : 0}; }

/// An inequality as a sum of multiples of those that hold tightly, and the room that it has left.
struct TableauRow {
  std::vector<Time> multiples;
  Slack slack;
};

void pivot(std::vector<TableauRow>& tableau, std::size_t entering_row, std::size_t column) {
  const TableauRow entering = tableau[entering_row];
  for (TableauRow& row : tableau) {
    if (row.multiples[column].is_zero()) continue;
    const Time factor = row.multiples[column] / entering.multiples[column];
    for (std::size_t at = 0; at < row.multiples.size(); ++at) {
      if (!entering.multiples[at].is_zero()) row.multiples[at] -= factor * entering.multiples[at];
    }
    row.multiples[column] = factor;
    row.slack.subtract(factor, entering.slack);
  }
}

}  // namespace

Bound maximise(const std::vector<Time>& objective, const std::vector<Inequality>& rows) {
  std::vector<std::size_t> tight;
  for (const Time& weight : objective)
    tight.push_back(2 * tight.size() + (weight.is_negative() ? 1 : 0));

  std::vector<TableauRow> tableau;
  const auto add = [&](const std::vector<Time>& coefficients, const Bound& bound) {
    TableauRow& row = tableau.emplace_back(TableauRow{coefficients, slack_of(bound)});
    for (std::size_t at = 0; at < tight.size(); ++at) {
      if (row.multiples[at].is_zero()) continue;
      if (tight[at] % 2 != 0) row.multiples[at] = -row.multiples[at];
      row.slack.subtract(row.multiples[at], slack_of(rows[tight[at]].bound));
    }
  };
  for (const Inequality& row : rows) add(row.coefficients, row.bound);
  add(objective, {});

  const TableauRow& goal = tableau.back();
  while (true) {
    const auto broken = std::find_if(tableau.begin(), tableau.end() - 1,
                                     [](const TableauRow& row) { return row.slack.is_negative(); });
    if (broken == tableau.end() - 1)
      return {-goal.slack.value, !goal.slack.infinitesimal.is_zero()};

    std::size_t leaving = tight.size();
    Time least = Time::infinity();
    for (std::size_t at = 0; at < tight.size(); ++at) {
      if (broken->multiples[at] <= 0) continue;
      const Time ratio = goal.multiples[at] / broken->multiples[at];
      if (ratio < least || (ratio == least && tight[at] < tight[leaving]))
        std::tie(least, leaving) = std::pair(ratio, at);
    }
    if (leaving == tight.size()) throw std::logic_error("a branch's constraints contradict");
    tight[leaving] = static_cast<std::size_t>(broken - tableau.begin());
    pivot(tableau, tight[leaving], leaving);
  }
}

}  // namespace exadevs::detail
