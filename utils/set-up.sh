# shellcheck shell=bash
# Shared by the scripts in this folder. Everything here writes to standard error.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build=${VACATION_BUILD_DIR:-$root/build}

# shellcheck disable=SC2034 # The scripts that source this file use it.
build_packages=(
    g++ cmake ninja-build pkg-config ns3 libns3-dev libgsl-dev libxml2-dev libsqlite3-dev
    libeigen3-dev libboost-dev nlohmann-json3-dev libpcap-dev zlib1g-dev libopenmpi-dev openmpi-bin
    gnuplot-nox
)

fail() {
    echo "$*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

update_package_lists() {
    as_root apt-get update -qq >&2 || echo "Going on with the old package lists." >&2
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        [[ -f $build/build.ninja ]] ||
            echo "This is not Debian; it needs the equivalents of: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "As root, run: apt-get install ${missing[*]}"
    fi
    echo "Installing ${missing[*]}" >&2
    update_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null ||
        fail "Could not install: ${missing[*]}"
}

# Configures the build folder, once. VACATION_CMAKE_FLAGS adds options.
configure() {
    local flags
    read -r -a flags <<<"${VACATION_CMAKE_FLAGS:-}"
    if [[ ! -f $build/build.ninja ]] || ((${#flags[@]})); then
        cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "${flags[@]}" >&2
    fi
}

# Builds the named targets. Commands started together take turns.
build_targets() {
    mkdir -p "$build"
    (
        ! command -v flock >/dev/null || flock 9
        configure
        if [[ $(ninja -C "$build" -n "$@" 2>&1) != *"no work to do"* ]]; then
            ninja -C "$build" -j "$(getconf _NPROCESSORS_ONLN)" "$@" >&2
    fi
    ) 9>"$build/.lock"
}
