#pragma once

#include <exadevs/cli/detail/tracers/charts.hpp>
#include <exadevs/core/results.hpp>

#include <string>
#include <vector>

namespace exadevs::detail {

/// What --trace FILE.html shows. All but `json` is text.
struct TimelinePage {
  std::string title;
  std::string lead;
  std::string failure = {};
  std::vector<std::string> remarks = {};
  /// For cli/web/timeline/run.ts.
  std::string json = {};
  /// By path.
  std::vector<std::pair<std::string, const charts::Samples*>> collectors = {};
  charts::QuartileRule quartiles = nullptr;
  std::size_t bins = 0;
  const std::vector<Result>* results = nullptr;

  std::string html() const;
};

}  // namespace exadevs::detail
