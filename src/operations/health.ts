import type { IncomingMessage, ServerResponse } from "node:http";
import type { Monitored } from "./gateway.js";

/** A handler for `node:http`, Express and the like: 200 while every session is healthy, and otherwise 503. */
export function healthCheck(gateway: Monitored): (request: IncomingMessage, response: ServerResponse) => void {
  return (_request, response) => {
    const { healthy, status } = gateway;
    const sessions = status.map(({ name, state, healthy, standby, stoppedBy }) => ({
      name,
      state,
      healthy,
      standby,
      stoppedBy,
    }));
    response.writeHead(healthy ? 200 : 503, { "content-type": "application/json", "cache-control": "no-store" });
    response.end(`${JSON.stringify({ healthy, sessions })}\n`);
  };
}
