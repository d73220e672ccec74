# shellcheck shell=bash
# Set-up shared by the scripts in this folder. All it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
# With relative paths, copies of the checkout share what is compiled, as the one in tests/packaging does.
export CCACHE_BASEDIR=$root

build_packages=(
  g++ cmake ninja-build ccache libopenmpi-dev openmpi-bin libboost-dev
  libboost-serialization-dev libcli11-dev libfmt-dev nlohmann-json3-dev libyaml-cpp-dev
  libmetis-dev librandom123-dev libuchardet-dev libxxhash-dev zlib1g-dev libexpat1-dev
  libevent-dev
)
test_packages=(
  libgtest-dev libgmock-dev clang-format clang-tidy python3 python3-jsonschema python3-yaml
  shellcheck chromium graphviz gtkwave libxml2-utils hostname iproute2 mount util-linux
  groff-base zsh fish clang dpkg-dev file git pkg-config
)
# Open MPI stays the default beside it.
# shellcheck disable=SC2034  # scripts/test uses it.
portability_packages=(libmpich-dev mpich)
# For scripts/with-slurm, which only root can use.
slurm_packages=(slurmctld slurmd slurm-client munge libpmix-dev iproute2)
(($(id -u) != 0)) || test_packages+=("${slurm_packages[@]}")

release_options=(-DCMAKE_BUILD_TYPE=Release -DEXADEVS_SANITIZE=OFF)

say() { printf '%s\n' "$@" >&2; }

# fail STATUS LINE...
fail() {
  say "${@:2}"
  exit "$1"
}

apt_install() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || return
    apt=(sudo "${apt[@]}")
  fi
  # One unreachable source fails the update, though the others may have all that is needed.
  "${apt[@]}" update || true
  "${apt[@]}" install --yes --no-install-recommends "$@"
}

install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not a Debian system. Assuming that it has the equivalents of: $*"
    return
  fi
  local installed package missing=()
  installed=$(dpkg-query --show --showformat '${Package} ${db:Status-Status}\n')
  for package; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  say "Installing ${missing[*]}"
  apt_install "${missing[@]}" </dev/null >&2 ||
    fail 1 "Cannot install the missing packages. As root, run:" \
      "  apt-get update && apt-get install ${missing[*]}"
}

install_build_packages() { install_missing "${build_packages[@]}"; }

# The type checker, the linter and the browser's driver. The build fetches what it needs itself.
install_web_tools() {
  command -v npm >/dev/null || install_missing nodejs npm
  local web=$root/cli/web
  cmp --quiet "$web/package-lock.json" "$web/node_modules/.installed" && return
  npm ci --prefix "$web" --prefer-offline </dev/null >&2
  cp "$web/package-lock.json" "$web/node_modules/.installed"
}

install_test_packages() {
  install_missing "${build_packages[@]}" "${test_packages[@]}"
  install_web_tools
}

# configure FOLDER CMAKE_OPTION...: silent unless it fails. An existing folder keeps its generator.
configure() {
  local log
  log=$(CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$root/$1" "${@:2}" 2>&1 </dev/null) ||
    fail 1 "$log"
}

configure_release() { configure build "${release_options[@]}"; }

# shellcheck disable=SC2120  # Only some callers have options to add.
configure_release_tests() {
  configure build "${release_options[@]}" -DEXADEVS_TESTS=ON ${CI:+-DEXADEVS_WERROR=ON} "$@"
}

# build FOLDER CMAKE_OPTION...
build() { cmake --build "$root/$1" --parallel "$jobs" "${@:2}" </dev/null >&2; }

# Lets Open MPI start as root, in a container, and with more ranks than cores.
allow_mpi_anywhere() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_rmaps_base_oversubscribe=1
  # Containers usually forbid reading another process's memory.
  : "${OMPI_MCA_btl_vader_single_copy_mechanism:=none}"
  export OMPI_MCA_btl_vader_single_copy_mechanism
}
