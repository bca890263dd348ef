// Serves a gateway's /metrics and /health on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Registry } from "prom-client";
import { type Monitored, healthCheck, registerMetrics } from "venuec/operations";

export async function serveMonitoring(gateway: Monitored, port = 0): Promise<{ url: string } & AsyncDisposable> {
  const registry = new Registry();
  await registerMetrics(gateway, registry);
  const health = healthCheck(gateway);
  const server = createServer(async (request, response) => {
    if (request.url === "/health") return health(request, response);
    if (request.url !== "/metrics") return response.writeHead(404).end();
    const metrics = await registry.metrics();
    return response.writeHead(200, { "content-type": registry.contentType }).end(metrics);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    [Symbol.asyncDispose]: async () => void (await once(server.close(), "close")),
  };
}
