// Runs a Cell-DEVS scenario, through the headers of the other layout.
#include <cadmium/celldevs/asymm/coupled.hpp>
#include <cadmium/celldevs/grid/coupled.hpp>
#include <cadmium/core/logger/csv.hpp>
#include <cadmium/core/simulation/root_coordinator.hpp>

using namespace cadmium::celldevs;

namespace {

/// Takes the weighted sum of its neighbours, and sends it after so many tenths.
template <class Base, class Name, class Config>
class Summing : public Base {
 public:
  Summing(const Name& name, const std::shared_ptr<const Config>& config)
      : Base(name, config), modulus_(config->rawCellConfig.at("modulus")) {}

  static std::shared_ptr<Base> make(const Name& name, const std::shared_ptr<const Config>& config) {
    return std::make_shared<Summing>(name, config);
  }

  int localComputation(
      int /*state*/,
      const std::unordered_map<Name, NeighborData<int, int>>& neighbors) const override {
    int sum = 0;
    for (const auto& [name, neighbor] : neighbors) sum += *neighbor.state * neighbor.vicinity;
    return sum % modulus_;
  }
  double outputDelay(const int& next) const override { return (1 + next % 3) / 10.0; }

 private:
  int modulus_;
};

template <class Scenario, class Cell>
void run(const char* path) {
  const auto model = std::make_shared<Scenario>("cells", Cell::make, path);
  model->buildModel();
  auto root = cadmium::RootCoordinator(model);
  root.setLogger(std::make_shared<cadmium::CSVLogger>("log.csv", ";"));
  root.start();
  root.simulate(1.0);
  root.simulate(1.0);
  root.stop();
}

}  // namespace

int main(int /*count*/, char** words) {
  if (words[1] == std::string("grid")) {
    run<GridCellDEVSCoupled<int, int>,
        Summing<GridCell<int, int>, coordinates, GridCellConfig<int, int>>>(words[2]);
  } else {
    run<AsymmCellDEVSCoupled<int, int>,
        Summing<AsymmCell<int, int>, std::string, AsymmCellConfig<int, int>>>(words[2]);
  }
}
