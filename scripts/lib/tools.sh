# shellcheck shell=bash
# Finds or installs each tool that the scripts need, saying what it does. Installed tools are kept in $CACHE.

TRUNK_VERSION=0.21.14
WASM_SPLIT_VERSION=0.2.4
# The oldest Node.js that serves: Playwright needs 20, ESLint 20.9, and `node --test-concurrency` 20.10.
NODE_OLDEST=20.10
# The one installed in place of an older one.
NODE_VERSION=22.23.3
RELEASE_HOST=${SOJOURN_RELEASE_HOST:-https://github.com}
WASM=wasm32-unknown-unknown
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${SOJOURN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sojourn}
CARGO_BIN=${CARGO_HOME:-$HOME/.cargo}/bin
# Trunk takes only true or false here, and stops on the usual 1.
[ -z "${NO_COLOR:-}" ] || export NO_COLOR=true
mkdir -p "$CACHE"
cd "$ROOT" || exit 1

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

# Installs Debian packages, or fails with the advice in $1. It fails rather than remove a package that conflicts.
apt_install() {
  local advice=$1 sudo=
  shift
  has apt-get || fail "$advice"
  if [ "$(id -u)" != 0 ]; then
    has sudo || fail "As root, run: apt-get install $*"
    sudo=sudo
  fi
  say "Installing $* with apt-get"
  $sudo apt-get update -qq >&2 || true
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-remove --no-install-recommends "$@" >&2 ||
    fail "$advice"
}

# Whether the rustc on PATH is at least the rust-version of Cargo.toml.
rust_is_recent() {
  local needed found
  needed=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' Cargo.toml)
  found=$(rustc --version 2>/dev/null | sed -n 's/^rustc 1\.\([0-9]*\).*/\1/p')
  [ "${found:-0}" -ge "$needed" ]
}

has_wasm_target() {
  rust_is_recent && [ -d "$(rustc --print target-libdir --target $WASM 2>/dev/null)" ]
}

rustup_wasm_target() {
  if ! has rustup && ! has rustc && has curl; then
    say "Installing Rust with rustup, in your home folder"
    curl --proto '=https' -fsS --connect-timeout 15 https://sh.rustup.rs | sh -s -- -y --no-modify-path >&2 || return 1
  fi
  has rustup || return 1
  # A packaged Rust may come before rustup's on PATH.
  PATH=$CARGO_BIN:$PATH
  if ! rust_is_recent; then
    say "Your default Rust is too old: using the latest stable one for this project"
    rustup toolchain install stable >&2 || return 1
    export RUSTUP_TOOLCHAIN=stable
  fi
  say "Adding the WebAssembly target with rustup"
  rustup target add $WASM >&2 && has_wasm_target
}

debian_sysroot() {
  printf '%s/sysroot-%s' "$CACHE" "$(/usr/bin/rustc --version 2>/dev/null | cut -d' ' -f2)"
}

need_debian_rust() {
  local packages=(rustc-web cargo-web rust-web-clippy rust-web-src lld-22)
  if dpkg -s "${packages[@]}" >/dev/null 2>&1 && PATH=/usr/bin:$PATH rust_is_recent; then return; fi
  apt_install "Install Rust from rustup.rs, which leaves a packaged Rust in place, then run: rustup target add $WASM
Or, on Debian 12, let these replace any packaged Rust: sudo apt-get install ${packages[*]}" "${packages[@]}"
}

# Debian's recent Rust has no WebAssembly target, but it has the source from which to build one.
build_debian_sysroot() {
  say "rustup cannot supply the WebAssembly target: building it from Debian's packages"
  need_debian_rust
  local crate library
  crate=$(mktemp -d)
  library=$crate/sysroot/lib/rustlib/$WASM/lib
  mkdir -p "$crate/src" "$library"
  printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$crate/Cargo.toml"
  : >"$crate/src/lib.rs"
  say "Building the standard library for WebAssembly (about 2 minutes, once)"
  (cd "$crate" && PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    cargo build --release --target $WASM --target-dir target -Zbuild-std=std,panic_abort,panic_unwind,test,proc_macro)
  cp "$crate/target/$WASM/release/deps/"*.{rlib,rmeta} "$library"
  rm "$library"/libempty*
  mv "$crate/sysroot" "$(debian_sysroot)"
  rm -rf "$crate"
}

use_debian_rust() {
  local tool
  # Links, so that only Rust is put ahead of the rest of PATH.
  mkdir -p "$CACHE/debian-bin"
  for tool in rustc rustdoc cargo cargo-clippy clippy-driver; do
    [ -L "$CACHE/debian-bin/$tool" ] || ln -s "/usr/bin/$tool" "$CACHE/debian-bin/$tool"
  done
  export PATH=$CACHE/debian-bin:$PATH
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $(debian_sysroot)"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
}

need_rust() {
  export PATH=$PATH:$CARGO_BIN
  has cc || apt_install "Install a C compiler (on macOS: xcode-select --install)." build-essential
  if has_wasm_target; then return; fi
  if [ ! -d "$(debian_sysroot)" ] || ! has wasm-ld-22; then
    if rustup_wasm_target; then return; fi
    rm -rf "$(debian_sysroot)"
    build_debian_sysroot
  fi
  use_debian_rust
}

# need_rust_component COMMAND COMPONENT DEBIAN_PACKAGE
need_rust_component() {
  cargo "$1" --version >/dev/null 2>&1 && return
  say "Installing $2"
  { has rustup && rustup component add "$2" >&2; } || apt_install "Run: rustup component add $2" "$3"
}

# is_version PROGRAM VERSION. A build may add its commit after the version.
is_version() { [ "$("$1" --version 2>/dev/null | cut -d' ' -f2)" = "$2" ]; }

# Prints this machine's name among prebuilt releases. The musl builds run on any Linux, whatever its C library.
release_target() {
  case $(uname -sm) in
    "Linux x86_64") echo x86_64-unknown-linux-musl ;;
    "Linux aarch64") echo aarch64-unknown-linux-musl ;;
    "Darwin x86_64") echo x86_64-apple-darwin ;;
    "Darwin arm64") echo aarch64-apple-darwin ;;
  esac
}

# download URL FILE. Gives up soon on a host that is silent or stalls.
download() {
  curl -fsSL --proto-redir '=https' --connect-timeout 10 --speed-limit 1000 --speed-time 10 -o "$2" "$1"
}

sha256_of() {
  if has sha256sum; then sha256sum; else shasum -a 256; fi <"$1" | cut -d' ' -f1
}

# fetch_release COMMAND VERSION URL CHECKSUM_SUFFIX FOLDER: leaves the checked program in FOLDER, or prints why not.
fetch_release() {
  local command=$1 version=$2 url=$3 suffix=$4 folder=$5
  if [ -z "$(release_target)" ]; then
    echo "there is none for $(uname -sm)"
  elif ! has curl; then
    echo "curl is not installed"
  elif ! download "$url$suffix" "$folder/checksum" || ! download "$url" "$folder/archive"; then
    echo "it could not be downloaded"
  elif [ "$(sha256_of "$folder/archive")" != "$(cut -d' ' -f1 "$folder/checksum")" ]; then
    echo "it does not match its published checksum"
  elif ! mkdir "$folder/files" || ! tar -xzf "$folder/archive" -C "$folder/files" ||
    ! find "$folder/files" -type f -name "$command" -exec cp {} "$folder" \; ||
    ! chmod +x "$folder/$command" || ! is_version "$folder/$command" "$version"; then
    echo "it does not run here as version $version"
  fi
}

# need_cargo_tool COMMAND VERSION URL CHECKSUM_SUFFIX CRATE [cargo install flags]
# Takes the tool from PATH, the cache or its project's release at URL, and compiles it only if all three fail.
need_cargo_tool() {
  local command=$1 version=$2 url=$3 suffix=$4 crate=$5 home=$CACHE/$1-$2 folder obstacle
  shift 5
  if is_version "$command" "$version"; then return; fi
  if ! is_version "$home/bin/$command" "$version"; then
    say "Downloading $command $version"
    mkdir -p "$home/bin"
    # Not in /tmp, where programs may be forbidden to run.
    folder=$(mktemp -d "$home/download.XXXXXX")
    obstacle=$(fetch_release "$command" "$version" "$url" "$suffix" "$folder")
    [ -n "$obstacle" ] || mv "$folder/$command" "$home/bin"
    rm -rf "$folder"
    if [ -n "$obstacle" ]; then
      say "No prebuilt $command: $obstacle. Compiling it instead (several minutes, once)"
      (cd "$CACHE" && cargo install --force --debug --root "$home" --bin "$command" "$@" "$crate@$version") ||
        fail "$command did not compile. Install version $version by other means, and put it on PATH."
    fi
  fi
  export PATH=$home/bin:$PATH
}

need_trunk() {
  local release
  release=$RELEASE_HOST/trunk-rs/trunk/releases/download/v$TRUNK_VERSION
  # Trunk locks libdeflate 1.23, whose AVX-512 code names a feature, evex512, that GCC 16 dropped. These leave it out.
  local without_avx512="-DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ"
  CFLAGS="${CFLAGS:-} $without_avx512" need_cargo_tool trunk $TRUNK_VERSION \
    "$release/trunk-$(release_target).tar.gz" .sha256 trunk --locked
  need_wasm_bindgen
}

need_wasm_bindgen() {
  local version release
  # The tool must be the same version as the library.
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  release=$RELEASE_HOST/wasm-bindgen/wasm-bindgen/releases/download/$version
  # Not --locked: its own lock file does not always resolve.
  CARGO_PROFILE_DEV_OPT_LEVEL=1 need_cargo_tool wasm-bindgen "$version" \
    "$release/wasm-bindgen-$version-$(release_target).tar.gz" .sha256sum wasm-bindgen-cli
}

# It has no prebuilt release, and no --version.
need_wasm_split() {
  local home=$CACHE/wasm-split-cli-$WASM_SPLIT_VERSION
  if [ ! -x "$home/bin/wasm-split-cli" ]; then
    say "Compiling wasm-split-cli $WASM_SPLIT_VERSION (about a minute, once)"
    (cd "$CACHE" && cargo install --debug --locked --root "$home" --features build-binary "wasm_split_cli_support@$WASM_SPLIT_VERSION")
  fi
  export PATH=$home/bin:$PATH
}

# node_is_recent PROGRAM
node_is_recent() {
  local major minor
  IFS=v. read -r _ major minor _ <<<"$("$1" --version 2>/dev/null)"
  [ $((${major:-0} * 1000 + ${minor:-0})) -ge $((${NODE_OLDEST%.*} * 1000 + ${NODE_OLDEST#*.})) ]
}

need_node() {
  local advice="Install Node.js $NODE_OLDEST or later, with npm, from nodejs.org." home=$CACHE/nodejs-$NODE_VERSION
  if ! has node || ! has npm; then
    if has brew; then say "Installing Node.js" && brew install node; else apt_install "$advice" nodejs npm; fi
  fi
  if node_is_recent node; then return; fi
  if ! node_is_recent "$home/node_modules/.bin/node"; then
    say "Node.js $(node --version) is too old: installing $NODE_VERSION from npm, for this project only"
    rm -rf "$home"
    mkdir -p "$home"
    npm install --prefix "$home" --no-audit --no-fund "node@$NODE_VERSION" >&2 || fail "$advice"
    node_is_recent "$home/node_modules/.bin/node" || fail "$advice"
  fi
  export PATH=$home/node_modules/.bin:$PATH
}

# Links node_modules to a cached install of package-lock.json.
need_node_packages() {
  need_node
  local home
  home=$CACHE/node-$(cksum <package-lock.json | cut -d' ' -f1)
  if [ ! -e "$home/installed" ]; then
    say "Installing the npm packages"
    mkdir -p "$home"
    cp package.json package-lock.json "$home"
    (cd "$home" && npm ci --no-audit --no-fund >&2)
    : >"$home/installed"
  fi
  if [ -L node_modules ] || [ ! -e node_modules ]; then ln -sfn "$home/node_modules" node_modules; fi
  export PATH=$home/node_modules/.bin:$PATH
}

# find_browser CANDIDATE...: prints the path of the first that exists.
find_browser() {
  local candidate
  for candidate in "$@"; do command -v "$candidate" 2>/dev/null && return; done
}

# Sets CHROMIUM to a browser for the tests.
need_chromium() {
  CHROMIUM=$(find_browser "${CHROMIUM:-chromium}" chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" /Applications/Chromium.app/Contents/MacOS/Chromium) || {
    apt_install "Install Chromium or Chrome, and set CHROMIUM to its path." chromium fonts-dejavu-core
    CHROMIUM=$(command -v chromium)
  }
  export CHROMIUM
}

# Sets FIREFOX to a browser for the smoke test.
need_firefox() {
  FIREFOX=$(find_browser "${FIREFOX:-firefox-esr}" firefox /Applications/Firefox.app/Contents/MacOS/firefox) || {
    apt_install "Install Firefox, and set FIREFOX to its path." firefox-esr
    FIREFOX=$(command -v firefox-esr)
  }
  export FIREFOX
}

# Sets WEBKIT_DRIVER for the smoke test, which runs WebKitGTK under Xvfb and so only on Linux.
need_webkit() {
  [ "$(uname)" = Linux ] || return 0
  { has "${WEBKIT_DRIVER:-WebKitWebDriver}" && has xvfb-run; } ||
    apt_install "Install WebKitGTK's WebKitWebDriver, and Xvfb." webkit2gtk-driver xvfb xauth
  WEBKIT_DRIVER=$(command -v "${WEBKIT_DRIVER:-WebKitWebDriver}")
  export WEBKIT_DRIVER
}

# need_python NAME REQUIREMENT...: sets VENV to a cached virtual environment that holds the requirements.
need_python() {
  local name=$1
  shift
  VENV=$CACHE/python-$name-$(printf '%s\n' "$@" | cksum | cut -d' ' -f1)
  [ ! -e "$VENV/installed" ] || return 0
  say "Installing $* with pip"
  if ! python3 -m venv --clear "$VENV" >/dev/null 2>&1; then
    apt_install "Install Python 3 with its venv module." python3-venv
    python3 -m venv --clear "$VENV"
  fi
  "$VENV/bin/pip" install --quiet "$@" >&2
  : >"$VENV/installed"
}
