// The JavaScript side of `window.sojourn`; api.rs is the other.
/* exported fit, solve */
"use strict";

const LARGE_MATRIX = 200;
/** As in crates/models/src/limits.rs. */
const MAX_STATES = 2000;

/**
 * @param {string} field
 * @param {string} message
 */
const refusal = (field, message) => Object.assign(new Error(message), { field });

/**
 * Keeps what `JSON.stringify` would spoil: infinities, NaN and typed arrays.
 * @param {string} _key
 * @param {unknown} item
 * @returns {unknown}
 */
function keepNumbers(_key, item) {
  if (typeof item === "number") return Number.isFinite(item) ? item : String(item);
  return ArrayBuffer.isView(item) ? Array.from(/** @type {Float64Array} */ (item)) : item;
}

/**
 * @param {unknown} value
 * @param {string} field
 * @returns {string}
 */
function toJson(value, field) {
  try {
    // A replacer is several times slower, so it runs only where the plain text shows a need for it.
    const plain = JSON.stringify(value ?? {}) ?? "null";
    return /null|\{"0":/.test(plain) ? (JSON.stringify(value, keepNumbers) ?? plain) : plain;
  } catch {
    throw refusal(field, "Give plain data: numbers, text, lists and objects.");
  }
}

/**
 * Some of `numbers` as JSON would give them.
 * @param {Float64Array} numbers
 * @param {number} first
 * @param {number} length
 * @returns {(number | null)[]}
 */
function listOf(numbers, first, length) {
  const list = new Array(length);
  for (let at = 0; at < length; at++) {
    const number = numbers[first + at];
    list[at] = number - number === 0 ? number : null;
  }
  return list;
}

/**
 * Puts back into a report the curves that came beside its JSON.
 * @param {string} json
 * @param {Float64Array} numbers `mean_t`, then each row of `pi_t`; only lent
 * @param {number} count the number of times
 * @returns {object}
 */
function withCurves(json, numbers, count) {
  const report = JSON.parse(json);
  if (count > 0 && report.mean_t) report.mean_t = listOf(numbers, 0, count);
  const first = report.mean_t ? count : 0;
  const width = (numbers.length - first) / count;
  for (let row = 0; report.pi_t && row < count; row++) report.pi_t.push(listOf(numbers, first + row * width, width));
  return report;
}

/**
 * The cells of a large square matrix of plain numbers, which as JSON would take seconds to write and to read.
 * @param {unknown[]} rows
 * @returns {Float64Array<ArrayBuffer> | undefined}
 */
function plainCells(rows) {
  const cells = new Float64Array(rows.length ** 2);
  let at = 0;
  for (const row of rows) {
    if (!(Array.isArray(row) || row instanceof Float64Array) || row.length !== rows.length) return undefined;
    for (let column = 0; column < row.length; column++) {
      if (!Number.isFinite(row[column])) return undefined;
      cells[at++] = row[column];
    }
  }
  return cells;
}

/**
 * @param {any} scenario
 * @param {{ times?: unknown }} [ask]
 * @returns {Promise<object>}
 */
function solve(scenario, ask) {
  return new Promise((resolve, reject) => {
    // Plain times go as a block. Any others stay in the JSON, whose reader says what is wrong with them.
    const times = Array.isArray(ask?.times) ? Array.from(ask.times) : [];
    const block = times.every((time) => Number.isFinite(time) && time >= 0) ? times : [];
    const rows = Array.isArray(scenario?.matrix) && typeof scenario.matrix[0] === "object" ? scenario.matrix : [];
    const cells = rows.length >= LARGE_MATRIX && rows.length <= MAX_STATES ? plainCells(rows) : undefined;
    // Empty rows are enough for the reader to refuse too many.
    const hollow = cells || rows.length > MAX_STATES ? { ...scenario, matrix: rows.map(() => []) } : scenario;
    const scenarioJson = toJson(hollow, "scenario");
    const askJson = toJson(block.length > 0 ? { ...ask, times: undefined } : ask, "ask");
    const send = () => wasm_bindgen.solveJson(
      scenarioJson,
      askJson,
      block,
      cells && new Blob([cells]),
      (json, numbers) => resolve(withCurves(json, numbers, block.length)),
      (field, message) => reject(refusal(field, message)),
    );
    // Filling the blob is a second long copy, so it gets a task of its own.
    if (cells) setTimeout(send);
    else send();
  });
}

/**
 * @param {any} data text, bytes or a file
 * @param {unknown} [options]
 * @returns {Promise<object>}
 */
function fit(data, options) {
  return new Promise((resolve, reject) => {
    // By name, since what comes from another frame is no instance of this one's classes.
    const isReadable = ArrayBuffer.isView(data) || /(String|ArrayBuffer|Blob|File)]/.test({}.toString.call(data));
    if (!isReadable) throw refusal("data", "Give text, a File, or a file’s bytes.");
    wasm_bindgen.fitJson(
      new Blob([data]),
      toJson(options, "options"),
      (json) => resolve(JSON.parse(json)),
      (field, message) => reject(refusal(field, message)),
    );
  });
}
