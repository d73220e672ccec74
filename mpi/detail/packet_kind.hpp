#pragma once

#include <cstdint>

namespace exadevs::detail {

/// The first byte of every packet.
enum class PacketKind : std::uint8_t {
  promise,   ///< a promise, and any messages sent before it
  round,     ///< one stage of a reduction
  records,   ///< rows of the run's files, for rank 0
  farewell,  ///< the last packet on a channel
};

}  // namespace exadevs::detail
