// Writes a small .xlsx workbook, whose parts are stored unpacked.
import { gzipSync } from "node:zlib";

const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/** Built-in number formats. A style's number is its place here. */
const FORMATS = { general: 0, percent: 9, clock: 20, minutes: 45 };

function cell(value) {
  if (typeof value === "string") return `<c t="inlineStr"><is><t>${value.replaceAll("<", "&lt;")}</t></is></c>`;
  const [format, number] = typeof value === "number" ? ["general", value] : Object.entries(value)[0];
  return `<c s="${Object.keys(FORMATS).indexOf(format)}"><v>${number}</v></c>`;
}

/** Little-endian fields, each as its length in bytes and its value. */
const fields = (...pairs) => Buffer.concat(pairs.map(([length, value]) => Buffer.from(Array.from({ length }, (_, at) => (value / 256 ** at) & 255))));

function zip(parts) {
  const [files, directory] = [[], []];
  for (const [path, text] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    // A gzip stream ends in the same checksum.
    const checksum = gzipSync(data).subarray(-8).readUInt32LE();
    const header = fields([2, 20], [6, 0], [2, 33], [4, checksum], [4, data.length], [4, data.length], [2, name.length], [2, 0]);
    directory.push(fields([4, 0x02014b50], [2, 20]), header, fields([10, 0], [4, Buffer.concat(files).length]), name);
    files.push(fields([4, 0x04034b50]), header, name, data);
  }
  const [body, list, count] = [Buffer.concat(files), Buffer.concat(directory), Object.keys(parts).length];
  return Buffer.concat([body, list, fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, list.length], [4, body.length], [2, 0])]);
}

/** Takes each sheet's rows by its name. A cell is a text, a number, or a number in a format, such as `{ percent: 0.2 }`. */
export function workbook(sheets) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="${RELATION}/${kind}" Target="${target}"/>`;
  const sheet = (rows) => `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`;
  return zip({
    "_rels/.rels": `<Relationships>${link("r", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, at) => link(`r${at}`, "worksheet", `${at}.xml`))}</Relationships>`,
    "xl/workbook.xml": `<workbook><sheets>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    "xl/styles.xml": `<styleSheet><cellXfs>${Object.values(FORMATS).map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(Object.values(sheets).map((rows, at) => [`xl/${at}.xml`, sheet(rows)])),
  });
}
