// Puts a wasm module's similar functions side by side. Gzip sees only 32 kB back, so this shrinks the download by
// about 3%, and changes nothing else. Usage: node order-functions.mjs FILE
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";

const CODE_SECTION = 10;
/** Functions are compared with this many bytes of those placed last. */
const WINDOW = 24_000;
/** A run of bytes that is in more functions than this tells them apart no better than chance. */
const TOO_COMMON = 400;

/**
 * @param {Buffer} wasm
 * @returns {Buffer[]}
 */
function functionBodies(wasm) {
  let at = 8;
  const number = () => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      value |= (wasm[at] & 127) << shift;
      if (wasm[at++] < 128) return value;
    }
  };
  const block = () => {
    const length = number();
    return wasm.subarray(at, (at += length));
  };
  while (wasm[at++] !== CODE_SECTION) block();
  number();
  return Array.from({ length: number() }, block);
}

/**
 * Each body's six-byte runs, and for each run the bodies that hold it.
 * @param {Buffer[]} bodies
 * @returns {number[][][]}
 */
function sharedRuns(bodies) {
  /** @type {Map<number, number[]>} */
  const holders = new Map();
  const runs = bodies.map((body, index) => {
    const own = new Set(Array.from({ length: Math.max(0, body.length - 5) }, (_, at) => body.readUIntLE(at, 6)));
    return [...own].map((run) => {
      const list = holders.get(run) ?? [];
      holders.set(run, list);
      list.push(index);
      return list;
    });
  });
  return runs.map((lists) => lists.filter((list) => list.length > 1 && list.length <= TOO_COMMON));
}

/**
 * Always takes next the body that has most in common with the window.
 * @param {Buffer[]} bodies
 * @returns {number[]} each body's place
 */
function places(bodies) {
  const runs = sharedRuns(bodies);
  const likeness = new Float64Array(bodies.length);
  /** @type {Map<number[], number>} */
  const inWindow = new Map();
  /** @type {(index: number, change: 1 | -1) => void} */
  const slide = (index, change) => {
    for (const holders of runs[index]) {
      const before = inWindow.get(holders) ?? 0;
      inWindow.set(holders, before + change);
      if (before === 0 || before + change === 0) for (const holder of holders) likeness[holder] += change / Math.sqrt(holders.length);
    }
  };
  /** @type {(index: number) => number} */
  const merit = (index) => likeness[index] / (bodies[index].length + 20);
  const left = new Set(bodies.keys());
  /** @type {number[][]} */
  const [window, place] = [[], []];
  for (let bytes = 0; left.size > 0; ) {
    const next = [...left].reduce((best, index) => (merit(index) > merit(best) ? index : best));
    place[next] = bodies.length - left.size;
    left.delete(next);
    window.push(next);
    slide(next, 1);
    for (bytes += bodies[next].length; bytes > WINDOW && window.length > 1; window.shift()) {
      bytes -= bodies[window[0]].length;
      slide(window[0], -1);
    }
  }
  return place;
}

/** @type {(value: number) => Buffer} */
const leb128 = (value) => (value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), leb128(value >> 7)]));
/** @type {(...parts: Buffer[]) => Buffer} */
const sized = (...parts) => Buffer.concat([leb128(Buffer.concat(parts).length), ...parts]);

// wasm-opt can sort functions by name, so each is given its place as its name.
const file = process.argv[2];
const wasm = readFileSync(file);
const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(({ kind }) => kind === "function").length;
const names = places(functionBodies(wasm)).map((place, index) => Buffer.concat([leb128(imported + index), sized(Buffer.from(`f${1e6 + place}`))]));
appendFileSync(file, Buffer.concat([Buffer.of(0), sized(sized(Buffer.from("name")), Buffer.of(1), sized(leb128(names.length), ...names))]));
execFileSync("wasm-opt", [file, "--optimize-level=2", "--shrink-level=2", "--reorder-functions-by-name", "-o", file]);
