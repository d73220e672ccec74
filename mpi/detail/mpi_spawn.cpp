#include <exadevs/mpi/detail/mpi_spawn.hpp>

#include <arpa/inet.h>
#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace exadevs::detail {

#ifdef OPEN_MPI

// Open MPI does not survive a failed spawn: with too few slots mpirun never exits, and with no
// route to the new processes it aborts the job. So each cause is ruled out beforehand.
namespace {

/// Open MPI's parameters, from whichever option, variable or file gave them.
struct LaunchSettings {
  bool may_oversubscribe = false;
  bool has_tcp = false;
  std::string included_interfaces;
  std::string excluded_interfaces;
};

/// A text, or the bytes of a number up to the first zero, so that false is empty.
std::optional<std::string> mpi_parameter(const char* name) {
  int index = 0;
  int count = 0;
  MPI_T_cvar_handle handle = MPI_T_CVAR_HANDLE_NULL;
  if (MPI_T_cvar_get_index(name, &index) != MPI_SUCCESS ||
      MPI_T_cvar_handle_alloc(index, nullptr, &handle, &count) != MPI_SUCCESS) {
    return std::nullopt;
  }
  std::vector<char> value(static_cast<std::size_t>(count) + sizeof(long long));
  MPI_T_cvar_read(handle, value.data());
  MPI_T_cvar_handle_free(&handle);
  return value.data();
}

LaunchSettings read_launch_settings() {
  int threading = 0;
  MPI_T_init_thread(MPI_THREAD_SINGLE, &threading);
  const std::string mapping = mpi_parameter("rmaps_base_mapping_policy").value_or("");
  const auto maps_with = [&](const char* word) {
    return strcasestr(mapping.c_str(), word) != nullptr;
  };
  const std::optional<std::string> included = mpi_parameter("btl_tcp_if_include");
  LaunchSettings settings{
      .may_oversubscribe = !mpi_parameter("rmaps_base_oversubscribe").value_or("").empty() ||
                           (maps_with("oversubscribe") && !maps_with("nooversubscribe")),
      .has_tcp = included.has_value(),
      .included_interfaces = included.value_or(""),
      .excluded_interfaces = mpi_parameter("btl_tcp_if_exclude").value_or("")};
  MPI_T_finalize();
  return settings;
}

std::vector<std::string> fields_of(std::istream&& stream, char separator) {
  std::vector<std::string> fields;
  for (std::string field; std::getline(stream, field, separator);) fields.push_back(field);
  return fields;
}

/// `list` holds names, such as eth0, and subnets, such as 10.1.0.0/16.
bool is_listed(const ifaddrs& interface, const std::string& list) {
  sockaddr_in own{};
  std::memcpy(&own, interface.ifa_addr, sizeof(own));
  for (const std::string& entry : fields_of(std::istringstream(list), ',')) {
    if (entry == interface.ifa_name) return true;
    const std::size_t slash = entry.find('/');
    in_addr subnet{};
    if (slash == std::string::npos ||
        inet_pton(AF_INET, entry.substr(0, slash).c_str(), &subnet) != 1) {
      continue;
    }
    const long prefix = std::clamp(std::strtol(&entry[slash + 1], nullptr, 10), 0L, 32L);
    const std::uint64_t difference = ntohl(own.sin_addr.s_addr ^ subnet.s_addr);
    if (difference >> (32 - prefix) == 0) return true;
  }
  return false;
}

bool has_usable_interface(const LaunchSettings& settings) {
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) return false;
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(all, freeifaddrs);
  for (const ifaddrs* one = all; one != nullptr; one = one->ifa_next) {
    if (one->ifa_addr == nullptr || one->ifa_addr->sa_family != AF_INET) continue;
    if ((one->ifa_flags & IFF_UP) == 0) continue;
    if (settings.included_interfaces.empty() ? !is_listed(*one, settings.excluded_interfaces)
                                             : is_listed(*one, settings.included_interfaces)) {
      return true;
    }
  }
  return false;
}

void require_route(const LaunchSettings& settings) {
  if (!settings.has_tcp) {
    throw std::runtime_error(
        "new processes are reached by TCP, which is turned off; use mpirun --mca btl "
        "self,vader,tcp");
  }
  if (!has_usable_interface(settings)) {
    throw std::runtime_error(
        "new processes are reached by TCP, which has no network interface; on one machine use "
        "mpirun --mca btl_tcp_if_include lo");
  }
}

void require_slots(Index size, Index started) {
  int* slots = nullptr;
  int is_known = 0;
  MPI_Comm_get_attr(MPI_COMM_WORLD, MPI_UNIVERSE_SIZE, static_cast<void*>(&slots), &is_known);
  const long long free =
      is_known == 0 ? 0 : std::max(*slots - static_cast<long long>(started), 0LL);
  if (size <= free) return;
  throw std::runtime_error(
      fmt::format("too few free slots (needed {}, free {}); start fewer ranks, list more hosts or "
                  "use mpirun --oversubscribe",
                  size, free));
}

std::string own_program() {
  std::error_code error;
  std::string program = std::filesystem::read_symlink("/proc/self/exe", error).string();
  // Linux appends " (deleted)" to the name of a program that has since been replaced.
  if (error || access(program.c_str(), X_OK) != 0)
    throw std::runtime_error("the program's file has changed since the job started");
  return program;
}

}  // namespace

MPI_Comm spawn_copies(Index size, Index started) {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) throw std::runtime_error(spawn_needs_mpirun);
  static const LaunchSettings settings = read_launch_settings();
  require_route(settings);
  if (!settings.may_oversubscribe) require_slots(size, started);
  const std::string program = own_program();
  // Open MPI starts the new processes in the caller's working folder.
  if (std::error_code error; std::filesystem::current_path(error).empty())
    throw std::runtime_error("the working folder no longer exists");

  std::vector<std::string> words = fields_of(std::ifstream("/proc/self/cmdline"), '\0');
  std::vector<char*> arguments;
  for (std::size_t at = 1; at < words.size(); ++at) arguments.push_back(words[at].data());
  arguments.push_back(nullptr);

  // Free slots are still filled first. The job's own mapping and binding could refuse them.
  MPI_Info placement = MPI_INFO_NULL;
  MPI_Info_create(&placement);
  MPI_Info_set(placement, "map_by", "slot:OVERSUBSCRIBE");
  MPI_Info_set(placement, "bind_to", "none");
  MPI_Comm alone = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_SELF, &alone);
  MPI_Comm_set_errhandler(alone, MPI_ERRORS_RETURN);
  MPI_Comm children = MPI_COMM_NULL;
  const int error = MPI_Comm_spawn(program.c_str(), arguments.data(), static_cast<int>(size),
                                   placement, 0, alone, &children, MPI_ERRCODES_IGNORE);
  MPI_Comm_free(&alone);
  MPI_Info_free(&placement);
  if (error != MPI_SUCCESS) {
    std::array<char, MPI_MAX_ERROR_STRING> reason{};
    int length = 0;
    MPI_Error_string(error, reason.data(), &length);
    throw std::runtime_error(reason.data());
  }
  MPI_Comm_set_errhandler(children, MPI_ERRORS_ARE_FATAL);
  return children;
}

MPI_Comm spawner() {
  MPI_Comm parent = MPI_COMM_NULL;
  MPI_Comm_get_parent(&parent);
  return parent;
}

#else

MPI_Comm spawn_copies(Index /*size*/, Index /*started*/) {
  throw std::runtime_error("this program was built with an MPI other than Open MPI");
}

MPI_Comm spawner() { return MPI_COMM_NULL; }

#endif

}  // namespace exadevs::detail
