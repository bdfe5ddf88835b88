// A smoke test in WebKitGTK, through its WebDriver under Xvfb. Its screenshot call hangs, so none is taken.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { HEAVY, assertNear, server } from "./site.mjs";

const PATIENCE_MS = 120_000;

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function eventually(attempt) {
  const end = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
      await sleep(200);
    }
  }
}

/** Starts a session, and returns a function that sends it a command. */
async function startWebKit(t) {
  const port = await freePort();
  const command = ["-a", "-s", "-screen 0 1400x900x24", process.env.WEBKIT_DRIVER ?? "WebKitWebDriver", `--port=${port}`];
  const driver = spawn("xvfb-run", command, { detached: true, stdio: "ignore" });
  await once(driver, "spawn");
  t.after(() => process.kill(-driver.pid));
  const send = async (path, body) => {
    const request = { method: body ? "POST" : "GET", body: body && JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    assert.ok(response.ok, `${path}: ${JSON.stringify(value)}`);
    return value;
  };
  await eventually(() => send("/status"));
  const { sessionId } = await send("/session", { capabilities: {} });
  return (path, body = {}) => send(`/session/${sessionId}${path}`, body);
}

test("WebKit solves, draws, runs a worker, types over a cell and goes back", { skip: process.platform !== "linux" }, async (t) => {
  const send = await startWebKit(t);
  const run = (script) => send("/execute/sync", { script: `return ${script}`, args: [] });
  const settled = () => eventually(async () => assert.ok(await run("window.sojourn && !document.documentElement.hasAttribute('data-busy')")));
  const measure = async (key) => Number(await settled().then(() => run(`document.querySelector('[data-measure=${key}]').dataset.value`)));
  const click = async (value) => send(`/element/${Object.values(await send("/element", { using: "css selector", value }))[0]}/click`);
  const press = (keys) => send("/actions", {
    actions: [{ type: "key", id: "keys", actions: [...keys].flatMap((value) => [{ type: "keyDown", value }, { type: "keyUp", value }]) }],
  });

  await send("/url", { url: server.url + HEAVY });
  const busyServers = await measure("L");
  assertNear(busyServers, 99_000, 1e-4);
  assert.match(await run("document.querySelector('[data-plot=transient]').getAttribute('aria-label')"), /The probabilities of states/);
  const inked = "(canvas) => new Set(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data).size > 50";
  assert.deepEqual(await run(`[...document.querySelectorAll('.plots canvas')].map(${inked})`), [true, true, true, true]);

  await send("/url", { url: `${server.url}#model=ctmc&matrix=,1;2,` });
  await eventually(() => click('[data-cell="0 1"]'));
  await press("7\uE007");
  await eventually(async () => assertNear(await measure("passage_time"), 1 / 7));

  await send("/back");
  await eventually(async () => assert.equal(await measure("L"), busyServers));
});
