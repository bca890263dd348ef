import { asError } from "../../net/errors.js";
import { type Check, checkOptions, isOneOf, isString, isWhole, required } from "../../text/option-checks.js";
import type { GatewaySession, GatewayStatus } from "../gateway-session.js";
import type { Member } from "../running-entry.js";
import type { RunningGateway } from "../running-gateway.js";
import type { ControlAnswer, ControlRequest } from "./protocol.js";

const NAMED = { name: required(isString) };

const REQUEST_CHECKS: Readonly<Record<ControlRequest["action"], Readonly<Record<string, Check>>>> = {
  status: { name: isString },
  pause: { ...NAMED, text: isString },
  resume: NAMED,
  numbers: { ...NAMED, nextInbound: isWhole(1), nextOutbound: isWhole(1) },
  reset: NAMED,
  ping: NAMED,
  resend: { ...NAMED, from: required(isWhole(1)), to: isWhole(1) },
  switch: { ...NAMED, endpoint: required(isString) },
  add: NAMED,
  remove: NAMED,
};

/** Does what a line from the control socket asks, and gives the line to answer with. */
export async function answerOf(gateway: RunningGateway, line: string): Promise<string> {
  let answer: ControlAnswer<GatewayStatus>;
  try {
    const request = requestOf(line);
    const { members, milliseconds } = await perform(gateway, request);
    answer = { ok: true, sessions: members.map(({ session }) => session.status), milliseconds };
  } catch (error) {
    answer = { ok: false, error: asError(error).message };
  }
  return JSON.stringify(answer);
}

function requestOf(line: string): ControlRequest {
  const { action, ...rest } = Object(JSON.parse(line)) as ControlRequest;
  checkOptions({ action }, { action: required(isOneOf(...Object.keys(REQUEST_CHECKS))) });
  checkOptions(rest, REQUEST_CHECKS[action]);
  return { action, ...rest } as ControlRequest;
}

async function perform(
  gateway: RunningGateway,
  request: ControlRequest,
): Promise<{ members: readonly Member[]; milliseconds?: number | undefined }> {
  if (request.action === "status")
    return { members: request.name === undefined ? gateway.members : gateway.named(request.name) };
  const { action, name } = request;
  if (action === "add") await gateway.add(name);
  const isForAll = action === "pause" || action === "resume" || action === "add" || action === "remove";
  const members = isForAll ? gateway.named(name) : [gateway.member(name)];
  const { name: _name, ...asked } = request;
  record(members, "control", asked);
  try {
    if (action === "remove") await gateway.remove(name);
    const [milliseconds] = await Promise.all(members.map(({ session }) => act(session, request)));
    return { members, milliseconds: milliseconds ?? undefined };
  } catch (error) {
    record(members, "control-failed", { action, error });
    throw error;
  } finally {
    for (const { keeper } of members) keeper.log?.flush();
  }
}

function act(session: GatewaySession, request: ControlRequest): Promise<number | void> | void {
  switch (request.action) {
    case "pause":
      return session.pause(request.text);
    case "resume":
      session.resume();
      return session.resumeDelivery();
    case "numbers":
      return session.setNumbers({ nextInbound: request.nextInbound, nextOutbound: request.nextOutbound });
    case "reset":
      return session.reset();
    case "ping":
      return session.ping();
    case "resend":
      return session.requestResend(request.from, request.to);
    case "switch":
      return session.switchTo(request.endpoint);
  }
}

/** With the numbers as they were, so that a slip can be undone. It is on the disk before the action begins. */
function record(members: readonly Member[], type: string, details: object): void {
  for (const { keeper, session } of members) {
    keeper.log?.event(type, {
      ...details,
      was: { nextInbound: session.nextInbound, nextOutbound: session.nextOutbound },
    });
    keeper.log?.flush();
  }
}
