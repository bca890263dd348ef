import { isIP } from "node:net";
import type { Endpoint, ReconnectOptions } from "./endpoints.js";
import {
  type Check,
  type Checks,
  hasMethods,
  hasOptions,
  isBoolean,
  isFunction,
  isKind,
  isListOf,
  isObject,
  isPositive,
  isSignal,
  isString,
  isWhole,
  or,
  required,
} from "../text/option-checks.js";
import type { DialAddress, ServeAddress } from "./transport.js";

/** Node checks the values of these, but passes over a key that it does not know. */
const NODE_TLS_OPTIONS = `ALPNCallback ALPNProtocols SNICallback allowHalfOpen allowPartialTrustChain autoSelectFamily
  autoSelectFamilyAttemptTimeout blockList ca cert checkServerIdentity ciphers clientCertEngine crl dhparam ecdhCurve
  enableTrace family handshakeTimeout highWaterMark hints honorCipherOrder keepAlive keepAliveInitialDelay key
  localAddress localPort lookup maxVersion minDHSize minVersion noDelay passphrase pfx privateKeyEngine
  privateKeyIdentifier pskCallback pskIdentityHint requestOCSP secureContext secureOptions secureProtocol servername
  session sessionIdContext sessionTimeout sigalgs socket ticketKeys timeout`.split(/\s+/);

const isTlsOptions = hasOptions({
  ...Object.fromEntries(NODE_TLS_OPTIONS.map((name): [string, Check] => [name, () => []])),
  rejectUnauthorized: isBoolean,
  requestCert: isBoolean,
});

function isTls(expected: string): Check {
  const isObjectAsExpected = isKind(expected, (value) => isObject(value, []).length === 0);
  return (value, path) => (typeof value === "object" ? isTlsOptions : isObjectAsExpected)(value, path);
}

const ADDRESS_CHECKS: Checks<DialAddress> = {
  host: isKind("a name or an address", (value) => typeof value === "string" && value !== ""),
  port: isWhole(1, 65_535),
  tls: or(isTls("true, false or an object"), true, false),
  localAddress: isKind("an IP address", (value) => typeof value === "string" && isIP(value) !== 0),
  localPort: isWhole(1, 65_535),
  createSocket: isFunction,
};

const ENDPOINT_CHECKS: Checks<Endpoint> = {
  ...ADDRESS_CHECKS,
  host: required(ADDRESS_CHECKS.host),
  port: required(ADDRESS_CHECKS.port),
  name: isString,
  manual: isBoolean,
  site: isString,
};

const RECONNECT_CHECKS: Checks<ReconnectOptions> = {
  delaySeconds: isPositive,
  maxDelaySeconds: isPositive,
  fromStart: isBoolean,
};

/** The options of whatever dials. */
export const DIAL_CHECKS = {
  ...ADDRESS_CHECKS,
  endpoints: isListOf(hasOptions(ENDPOINT_CHECKS)),
  reconnect: or(hasOptions(RECONNECT_CHECKS), false),
};

/** The options of whatever listens. */
export const SERVE_CHECKS: Checks<ServeAddress> = {
  host: isString,
  port: required(isWhole(0, 65_535)),
  tls: or(isTls("an object with the listener's key and certificate"), false),
};

/** What a session or a feed takes from the program around it. */
export const SURROUNDINGS_CHECKS = {
  signal: isSignal,
  clock: hasMethods("now", "elapsed", "after"),
  transport: hasMethods("dial", "serve"),
};
