import net from "node:net";
import { text } from "node:stream/consumers";
import type { GatewayStatus } from "../../../src/operations.js";
import { type ControlAnswer, type ControlRequest, socketAddress } from "../../../src/operations/control/protocol.js";
import { UsageError } from "../usage-error.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT:
    'There is no such socket. Its path is the sessions file\'s "control", and it is there while the sessions run.',
  ECONNREFUSED: "Nothing answers there. The process has ended, or this is not a socket.",
  EACCES: "Only the user who runs the sessions may use it.",
};

export async function askGateway(
  path: string,
  request: ControlRequest,
  seconds: number,
): Promise<ControlAnswer<GatewayStatus>> {
  let answer: string;
  try {
    const socket = net.connect({ path: socketAddress(path) });
    socket.setTimeout(1000 * seconds, () =>
      socket.destroy(new Error(`No answer came in ${seconds} s. The action may yet take effect.`)),
    );
    socket.write(`${JSON.stringify(request)}\n`);
    answer = await text(socket);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new UsageError(`${path}: ${CAUSES[code] ?? message}`);
  }
  if (/^\{"ok":.*\}\n$/s.test(answer)) return JSON.parse(answer) as ControlAnswer<GatewayStatus>;
  throw new UsageError(`${path}: The connection ended without an answer from venuec.`);
}
