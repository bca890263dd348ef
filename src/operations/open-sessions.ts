import { fileURLToPath } from "node:url";
import type { VenueTypes } from "../fix/venue.js";
import { systemClock } from "../net/clock.js";
import { SURROUNDINGS_CHECKS } from "../net/net-options.js";
import { type Checks, checkOptions, isFunction, isMapOf, isObject, required } from "../text/option-checks.js";
import { answerOf } from "./control/actions.js";
import { serveControl } from "./control/socket.js";
import { SessionsFile } from "./file/sessions-file.js";
import type { Gateway, GatewayOptions, TypesOf } from "./gateway.js";
import { RunningGateway } from "./running-gateway.js";

const CHECKS: Checks<GatewayOptions> = {
  venues: required(isObject),
  sessions: isMapOf(isObject),
  onSession: isFunction,
  ...SURROUNDINGS_CHECKS,
};

/**
 * Opens the sessions of a file, and keeps them up. It resolves once each has its store or is a standby, and waits for no
 * Logon.
 *
 * @throws {SessionsFileError} with all of the file's mistakes, before anything is opened.
 */
export async function openSessions<
  Venues extends Readonly<Record<string, { readonly types?: VenueTypes; readonly protocol: "fix" }>>,
>(
  path: string | URL,
  typedOptions: { readonly venues: Venues } & NoInfer<GatewayOptions<Venues>>,
): Promise<Gateway<TypesOf<Venues>>> {
  checkOptions(typedOptions, CHECKS);
  const {
    venues,
    sessions = {},
    onSession,
    signal,
    clock = systemClock,
    transport,
  } = typedOptions as unknown as GatewayOptions;
  const file = new SessionsFile(path instanceof URL ? fileURLToPath(path) : path, venues, sessions);
  const { log, control, entries } = file.readAll();
  signal?.throwIfAborted();
  const gateway = new RunningGateway(file, { clock, transport, log, onSession });
  const close = (): void => void gateway.close();
  // First, since it tells at once that the same file is running already.
  const socket = control === undefined ? undefined : await serveControl(control, (line) => answerOf(gateway, line));
  gateway.onClose = async () => {
    signal?.removeEventListener("abort", close);
    await socket?.close();
  };
  try {
    await gateway.open(entries);
    signal?.throwIfAborted();
  } catch (error) {
    await gateway.close();
    throw error;
  }
  signal?.addEventListener("abort", close);
  return gateway as unknown as Gateway<TypesOf<Venues>>;
}
