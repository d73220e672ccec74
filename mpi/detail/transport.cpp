#include <exadevs/mpi/detail/transport.hpp>

#include <chrono>
#include <stdexcept>

namespace exadevs::detail {
namespace {

class SoloTransport final : public Transport {
 public:
  SoloTransport() : Transport(0, 1) {}

  void send(Index /*to*/, std::string_view /*head*/, std::string_view /*body*/) override {
    throw std::logic_error("a lone rank has nobody to send to");
  }
  std::optional<Packet> poll() override { return std::nullopt; }
  Packet wait() override { throw std::logic_error("a lone rank has nobody to wait for"); }
  std::vector<std::string> gather(std::string_view bytes) override { return {std::string(bytes)}; }
  std::string broadcast(std::string bytes) override { return bytes; }
  std::unique_ptr<Transport> split(Index /*size*/) override { return make_solo_transport(); }
};

}  // namespace

std::unique_ptr<Transport> Transport::spawn(Index /*size*/) {
  throw std::runtime_error(spawn_needs_mpirun);
}

double Transport::clock() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::unique_ptr<Transport> make_solo_transport() { return std::make_unique<SoloTransport>(); }

}  // namespace exadevs::detail
