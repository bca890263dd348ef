export { type Mistake, SessionsFileError } from "./operations/file/mistakes.js";
export type { Gateway, GatewayOptions, Monitored, ProgramOptions } from "./operations/gateway.js";
export type { GatewaySession, GatewayStatus } from "./operations/gateway-session.js";
export { healthCheck } from "./operations/health.js";
export { type MetricsRegistry, registerMetrics } from "./operations/metrics.js";
export { openSessions } from "./operations/open-sessions.js";
