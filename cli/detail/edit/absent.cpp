#include <exadevs/cli/detail/requests.hpp>

namespace exadevs::detail {

std::string carry_out(const EditRequest& /*request*/, const Catalog& /*catalog*/, Job& /*job*/) {
  throw InputError(
      "edit: this program was built without the editor, because libevent was missing. Install "
      "it (libevent-dev on Debian) and run CMake again");
}

}  // namespace exadevs::detail
