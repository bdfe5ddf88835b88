// How scripts/lib/tools.sh gets its tools, against releases on loopback and stand-ins for the package managers.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const TOOLS = fileURLToPath(new URL("../../scripts/lib/tools.sh", import.meta.url));
const [, TRUNK] = readFileSync(TOOLS, "utf8").match(/^TRUNK_VERSION=(.+)/m);
const [, BINDGEN] = readFileSync(new URL("../../Cargo.lock", import.meta.url), "utf8").match(/name = "wasm-bindgen"\nversion = "(.+)"/);
const LINUX = "x86_64-unknown-linux-musl";

const trunkPath = (target) => `/trunk-rs/trunk/releases/download/v${TRUNK}/trunk-${target}.tar.gz`;
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

function writeProgram(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/** A home folder, a release host and a PATH on which nothing real is installed or compiled. */
async function machine(t) {
  const home = mkdtempSync(join(tmpdir(), "sojourn tools "));
  const [files, requests] = [new Map(), []];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(files.has(url) ? 200 : 404).end(files.get(url));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  t.after(() => {
    server.close();
    rmSync(home, { recursive: true });
  });
  const env = { HOME: home, PATH: `${home}/bin:/usr/bin:/bin`, SOJOURN_RELEASE_HOST: `http://127.0.0.1:${server.address().port}` };

  const standIn = (name, body) => writeProgram(join(home, "bin", name), body);
  standIn("uname", "echo Linux x86_64");
  standIn("id", "echo 0");
  standIn("cargo", 'echo "cargo $* with CFLAGS=$CFLAGS"');
  for (const name of ["trunk", "wasm-bindgen", "apt-get", "npm"]) standIn(name, "exit 1");

  const archive = (path, body) => {
    writeProgram(join(home, "release", path), body);
    return execFileSync("tar", ["-czf", "-", "-C", join(home, "release"), path]);
  };
  /** Lays out both releases as their projects do. */
  const publish = (target = LINUX, trunkBody = `echo trunk ${TRUNK}`) => {
    const trunk = archive("trunk", trunkBody);
    files.set(trunkPath(target), trunk).set(`${trunkPath(target)}.sha256`, `${sha256(trunk)}\n`);
    const name = `wasm-bindgen-${BINDGEN}-${target}`;
    const path = `/wasm-bindgen/wasm-bindgen/releases/download/${BINDGEN}/${name}.tar.gz`;
    const bindgen = archive(`${name}/wasm-bindgen`, `echo "wasm-bindgen ${BINDGEN} (0a1b2c3d4)"`);
    files.set(path, bindgen).set(`${path}.sha256sum`, `${sha256(bindgen)}  gh-release/${name}.tar.gz\n`);
  };
  const run = (commands) => new Promise((done) => {
    execFile("bash", ["-euo", "pipefail", "-c", `exec 2>&1; . "$0"; ${commands}`, TOOLS], { env }, (error, output) => done({ ok: !error, output }));
  });
  return { home, files, requests, standIn, publish, run };
}

function assertEnds({ ok, output }, expected, pattern) {
  assert.equal(ok, expected, output);
  assert.match(output, pattern);
}

for (const [system, target] of [
  ["Linux x86_64", LINUX],
  ["Linux aarch64", "aarch64-unknown-linux-musl"],
  ["Darwin x86_64", "x86_64-apple-darwin"],
  ["Darwin arm64", "aarch64-apple-darwin"],
]) {
  test(`${system} downloads Trunk and wasm-bindgen, once`, async (t) => {
    const { standIn, publish, requests, run } = await machine(t);
    standIn("uname", `echo ${system}`);
    publish(target);
    for (let time = 0; time < 2; time++) {
      assertEnds(await run("need_trunk; trunk --version; wasm-bindgen --version"), true, RegExp(`^trunk ${TRUNK}\nwasm-bindgen ${BINDGEN}`, "m"));
      assert.equal(requests.length, 4);
    }
  });
}

for (const [fault, spoil, reason] of [
  ["is missing", ({ files }) => files.delete(trunkPath(LINUX)), "could not be downloaded"],
  ["has no checksum", ({ files }) => files.delete(`${trunkPath(LINUX)}.sha256`), "could not be downloaded"],
  ["has an empty checksum", ({ files }) => files.set(`${trunkPath(LINUX)}.sha256`, ""), "published checksum"],
  ["is damaged", ({ files }) => files.set(trunkPath(LINUX), files.get(trunkPath(LINUX)).subarray(0, -1)), "published checksum"],
  ["does not run", ({ publish }) => publish(LINUX, "exit 126"), "does not run here"],
  ["is another version", ({ publish }) => publish(LINUX, `echo trunk ${TRUNK}0`), "does not run here"],
  ["is for other systems", ({ standIn }) => standIn("uname", "echo FreeBSD amd64"), "none for FreeBSD amd64"],
]) {
  test(`Trunk is compiled if its release ${fault}`, async (t) => {
    const here = await machine(t);
    here.publish();
    spoil(here);
    const result = await here.run('need_trunk; [ -z "$(find "$CACHE"/trunk-* -type f)" ]');
    assertEnds(result, true, RegExp(`No prebuilt trunk: .*${reason}.*\ncargo install .*--locked trunk@${TRUNK}`));
  });
}

test("only Trunk is compiled without AVX-512, and the user's CFLAGS are kept", async (t) => {
  const { run } = await machine(t);
  const result = await run('export CFLAGS=-g; need_trunk; echo "after: $CFLAGS"');
  assertEnds(result, true, /trunk@\S+ with CFLAGS=-g -D\w+AVX512VNNI -D\w+VPCLMULQDQ\n[^]*cli@\S+ with CFLAGS=-g\nafter: -g\n/);
});

test("a failed compilation stops with the cure", async (t) => {
  const { standIn, run } = await machine(t);
  standIn("cargo", "exit 101");
  assertEnds(await run("need_trunk"), false, /trunk did not compile.*put it on PATH/);
});

test("the right versions on PATH are used as they are", async (t) => {
  const { standIn, requests, run } = await machine(t);
  standIn("trunk", `echo trunk ${TRUNK}`);
  standIn("wasm-bindgen", `echo wasm-bindgen ${BINDGEN}`);
  assertEnds(await run("need_trunk"), true, /^$/);
  assert.deepEqual(requests, []);
});

for (const [version, used] of [["v18.20.4", "v22.0.0"], ["v20.9.0", "v22.0.0"], ["v20.10.0", "v20.10.0"], ["v24.0.1", "v24.0.1"]]) {
  test(`with Node.js ${version} on PATH, the scripts use ${used}`, async (t) => {
    const { home, standIn, run } = await machine(t);
    standIn("node", `echo ${version}`);
    writeProgram(join(home, "package/node_modules/.bin/node"), "echo v22.0.0");
    standIn("npm", 'cp -R "$HOME/package/node_modules" "$3"');
    assertEnds(await run("need_node; node --version"), true, RegExp(`^${used}$`, "m"));
    standIn("npm", "exit 1");
    assertEnds(await run("need_node; node --version"), true, RegExp(`^${used}\n$`));
  });
}

for (const [fault, status] of [["fails", 1], ["installs nothing that runs", 0]]) {
  test(`an old Node.js stops with the cure if npm ${fault}`, async (t) => {
    const { standIn, run } = await machine(t);
    standIn("node", "echo v18.20.4");
    standIn("npm", `exit ${status}`);
    assertEnds(await run("need_node"), false, /error: Install Node.js 20.10 or later/);
  });
}

test("Debian's Rust is installed unattended, unless that would remove a package", async (t) => {
  const { standIn, run } = await machine(t);
  standIn("dpkg", "exit 1");
  standIn("apt-get", 'echo "apt-get $*"');
  assertEnds(await run("need_debian_rust"), true, /apt-get install -y .*rustc-web/);
  standIn("apt-get", 'case "$*" in *--no-remove*) exit 100 ;; esac');
  assertEnds(await run("need_debian_rust"), false, /error: Install Rust from rustup.rs.*\n.*sudo apt-get install rustc-web/);
});

test("rustup's Rust is used when an old packaged one comes first on PATH", async (t) => {
  const { home, standIn, run } = await machine(t);
  standIn("cc", "");
  standIn("rustc", "echo rustc 1.63.0");
  writeProgram(join(home, ".cargo/bin/rustup"), "");
  writeProgram(join(home, ".cargo/bin/rustc"), 'if [ "$1" = --version ]; then echo rustc 1.999.0; else echo "$HOME"; fi');
  standIn("rustup", "");
  assertEnds(await run("build_debian_sysroot() { exit 1; }; need_rust; rustc --version"), true, /rustc 1.999.0/);
});
