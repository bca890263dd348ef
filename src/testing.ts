export type { MemoryConnection } from "./testing/memory-connection.js";
export { MemoryTransport } from "./testing/memory-transport.js";
export { TestClock } from "./testing/test-clock.js";
