# shellcheck shell=bash
# Finds or installs each tool that the scripts need, saying what it does. Installed tools are kept in $CACHE.

TRUNK_VERSION=0.21.14
WASM=wasm32-unknown-unknown
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${SOJOURN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sojourn}
# Trunk takes only true or false here, and stops on the usual 1.
[ -z "${NO_COLOR:-}" ] || export NO_COLOR=true
mkdir -p "$CACHE"
cd "$ROOT" || exit 1

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

# Installs Debian packages, or fails with the advice in $1.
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
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2 || fail "$advice"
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

# Debian's recent Rust has no WebAssembly target, but it has the source from which to build one.
build_debian_sysroot() {
  say "rustup cannot supply the WebAssembly target: building it from Debian's packages"
  dpkg -s rustc-web cargo-web rust-web-clippy rust-web-src lld-22 >/dev/null 2>&1 ||
    apt_install "Install Rust from rustup.rs, then run: rustup target add $WASM" \
      rustc-web cargo-web rust-web-clippy rust-web-src lld-22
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
  export PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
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

# need_cargo_tool COMMAND VERSION CRATE [cargo install flags]
need_cargo_tool() {
  local command=$1 version=$2 crate=$3 home=$CACHE/$1-$2
  shift 3
  [ "$("$command" --version 2>/dev/null)" != "$command $version" ] || return 0
  if [ ! -x "$home/bin/$command" ]; then
    say "Building $command $version (several minutes, once)"
    (cd "$CACHE" && cargo install --debug --root "$home" --bin "$command" "$@" "$crate@$version")
  fi
  export PATH=$home/bin:$PATH
}

need_trunk() {
  need_cargo_tool trunk $TRUNK_VERSION trunk --locked
  # It must be the version in Cargo.lock. Its own lock file does not always resolve.
  CARGO_PROFILE_DEV_OPT_LEVEL=1 need_cargo_tool wasm-bindgen \
    "$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)" wasm-bindgen-cli
}

# Links node_modules to a cached install of package-lock.json.
need_node_packages() {
  if ! has node || ! has npm; then
    if has brew; then say "Installing Node.js" && brew install node; else apt_install "Install Node.js 20 or later." nodejs npm; fi
  fi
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
