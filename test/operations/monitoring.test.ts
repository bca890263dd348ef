import { Registry } from "prom-client";
import { registerMetrics } from "venuec/operations";
import { expect, it } from "vitest";
import { serveMonitoring } from "../../examples/gateway/monitoring.js";
import { until } from "../support/until.js";
import { DESK, FLOOR, bookOf, open, order } from "./rig.js";

it("gives each session's metrics as they are at the scrape", async () => {
  const { gateway } = await open({ sessions: { desk: DESK, floor: FLOOR } });
  const registry = new Registry();
  await registerMetrics(gateway, registry);
  const book = bookOf(gateway.session("desk"));
  await gateway.session("desk").send(order("A1"));
  await until("A1 is booked", () => book.length === 1);
  await registry.metrics();
  expect((await registry.metrics()).split("\n")).toEqual(
    expect.arrayContaining([
      'venuec_session_healthy{session="desk"} 1',
      'venuec_session_next_outbound{session="desk"} 3',
      "# TYPE venuec_session_sent_messages_total counter",
      'venuec_session_sent_messages_total{session="desk"} 2',
      'venuec_session_logons_total{session="floor/ME"} 1',
    ]),
  );
  await gateway.remove("desk");
  expect(await registry.metrics()).not.toContain("desk");
});

it("answers a health check with 200, and with 503 while a session is down", async () => {
  const { gateway, ready } = await open({ sessions: { desk: DESK, floor: FLOOR } });
  await using monitoring = await serveMonitoring(gateway);
  const get = (path: string) => fetch(monitoring.url + path, { headers: { connection: "close" } });
  await ready();
  expect((await get("/health")).status).toBe(200);
  await gateway.session("desk").pause();
  const response = await get("/health");
  const { healthy, sessions } = await response.json();
  expect([response.status, healthy, sessions[0]]).toEqual([
    503,
    false,
    { name: "desk", state: "paused", healthy: false, standby: false },
  ]);
  expect(await (await get("/metrics")).text()).toContain('venuec_session_paused{session="desk"} 1');
});
