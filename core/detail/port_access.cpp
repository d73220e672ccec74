#include <exadevs/core/detail/port_access.hpp>

namespace exadevs::detail {

void PortAccess::list(const Port& port, Interface& interface) {
  if (port.terminal_.end.is_output)
    return interface.outputs.push_back({port.name(), port.type_, port.halts_});
  interface.inputs.push_back(
      {port.name(), port.type_, false, static_cast<const InputPort&>(port).parser_});
}

}  // namespace exadevs::detail
