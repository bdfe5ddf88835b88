// Puts every reference case to window.sojourn.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { open } from "./site.mjs";

const CASES = new URL("../cases/", import.meta.url);

/** Keys that `want` lacks are free. */
function assertAgrees(got, want, limits, place) {
  if (typeof want === "number") {
    const near = typeof got === "number" && Math.abs(got - want) <= limits.atol + limits.rtol * Math.abs(want);
    assert.ok(near && (got >= 0 || want < 0), `${place}: got ${got}, want ${want}`);
  } else if (want === null || typeof want !== "object") {
    assert.equal(got, want, place);
  } else {
    if (Array.isArray(want)) assert.equal(got?.length, want.length, place);
    for (const key of Object.keys(want)) assertAgrees(got?.[key], want[key], limits, `${place}.${key}`);
  }
}

/** Whether the report is one that the case takes in place of `expect`. */
function isExcused(report, reference) {
  if (report.refused !== undefined) return report.refused === reference.or_refuse;
  if (reference.or_warn && report.warnings?.length) return true;
  if (!reference.or_expect) return false;
  try {
    assertAgrees(report, reference.or_expect, reference, reference.name);
    return true;
  } catch {
    return false;
  }
}

const call = (site, name, ...request) => site.page.evaluate(
  ([name, request]) => window.sojourn[name](...request).catch((error) => ({ refused: error instanceof Error && error.field })),
  [name, request],
);
const outcome = (site, scenario, ask) => call(site, "solve", scenario, ask);

for (const file of readdirSync(CASES)) {
  test(file, async () => {
    const site = await open();
    for (const reference of JSON.parse(readFileSync(new URL(file, CASES), "utf8"))) {
      const { fit, options, scenario, ask } = reference;
      const report = await (fit ? call(site, "fit", fit.text, options) : outcome(site, scenario, ask));
      if (!reference.refuse && isExcused(report, reference)) continue;
      assert.equal(report.refused, reference.refuse, reference.name);
      if (!reference.refuse) assertAgrees(report, reference.expect, reference, reference.name);
    }
  });
}

test("solve takes JavaScript's own numbers, and leaves the page alone", async () => {
  const site = await open();
  const before = await site.text();
  assert.equal((await outcome(site, { lambda: 6, mu: 2, s: Infinity })).Lq, 0);
  assert.equal((await outcome(site, { lambda: 1, mu: 2, theta: NaN })).refused, "theta");
  assert.equal((await outcome(site, "M/M/1")).refused, "scenario");
  const { mean_t } = await outcome(site, { lambda: 1, mu: 2 }, { times: new Float64Array([1e9, 0]), start: 3 });
  assertAgrees(mean_t, [1, 3], { atol: 1e-9, rtol: 0 }, "mean_t");
  const curves = (times) => outcome(site, { lambda: 1, mu: 2, K: 4 }, { times, states: [0, 3] });
  assert.deepEqual(await curves([2, 0.5, 0]), await curves(["2", "1/2", "0"]));
  assert.equal((await curves([1, -1])).refused, "times");
  assert.equal(await site.text(), before);
});

test("fit takes text, bytes and files, refuses as solve does, and leaves the page alone", async () => {
  const site = await open();
  const before = await site.text();
  const text = "arrival,start,end\n9:00:00,9:00:00,9:04:00\n9:01:00,9:04:00,9:06:00\n9:02:00,,9:03:00\n";
  const fits = await site.page.evaluate((text) => {
    const bytes = new TextEncoder().encode(text);
    const forms = [text, bytes, bytes.buffer, new File([text], "log.csv")];
    return Promise.all(forms.map((data) => window.sojourn.fit(data, { unit: "min" })));
  }, text);
  for (const fit of fits) assert.deepEqual(fit, fits[0]);
  assertAgrees(fits[0], { observed: { lambda: 1, mean_patience: 4 } }, { atol: 1e-12, rtol: 0 }, "fit");
  assert.equal((await outcome(site, fits[0].scenario)).stable, true);
  for (const [field, ...request] of [["data", 5], ["data", ""], ["servers", text, { servers: 0 }], ["options", text, "min"]]) {
    assert.equal((await call(site, "fit", ...request)).refused, field);
  }
  const tooLarge = await site.page.evaluate(() => window.sojourn.fit(new Uint8Array(211e6)).catch((error) => error.message));
  assert.match(tooLarge, /200 MB/);
  assert.equal(await site.text(), before);
});
