import type { SessionSettings } from "./session-settings.js";
import { scheduleOf } from "./schedule.js";
import { type TlsContext, tlsOf } from "./tls.js";

/** Keys of a session in a sessions file. Those that are `undefined` are not written. */
export type Entry = Record<string, unknown>;

const LOGON_TAGS: Readonly<Record<string, "username" | "password">> = { 553: "username", 554: "password" };

/** All of a session's keys but its venue, its names and its credentials. */
export function optionsOf(settings: SessionSettings, context: TlsContext): Entry {
  const resets = [settings.flag("ResetOnLogon"), settings.flag("ResetOnDisconnect")].includes(true);
  if (settings.flag("ResetOnLogout") === true && !resets) {
    settings.note("ResetOnLogout", 'A Logout never resets the numbers. The nearest is "reset": "each-logon".');
  }
  const delivers = [settings.flag("ValidateIncomingMessage"), settings.flag("RejectInvalidMessage")].includes(false);
  return {
    ...(context.isAcceptor ? acceptorOptions(settings) : initiatorOptions(settings)),
    tls: tlsOf(settings, context),
    schedule: scheduleOf(settings),
    reset: resets ? "each-logon" : undefined,
    logonTimeoutSeconds: settings.number("LogonTimeout") || undefined,
    logoutTimeoutSeconds: settings.number("LogoutTimeout") || undefined,
    invalidMessages: delivers ? "deliver" : undefined,
  };
}

function acceptorOptions(settings: SessionSettings): Entry {
  const host = settings.text("SocketAcceptHost", "SocketAcceptAddress");
  if (host === undefined) {
    settings.note(
      "SocketAcceptPort",
      'QuickFIX listened on every interface. venuec keeps to loopback until given a "host".',
    );
  }
  return { host, port: portOf(settings, "SocketAcceptPort") };
}

function initiatorOptions(settings: SessionSettings): Entry {
  const numbered = settings.numbered("SocketConnectHost");
  const endpoints = (numbered.length > 0 ? numbered : ["SocketConnectHost"]).map((key) => ({
    host: settings.needed(key),
    port: portOf(settings, `SocketConnectPort${key.slice("SocketConnectHost".length)}`),
  }));
  return {
    ...(endpoints.length === 1 ? endpoints[0] : { endpoints }),
    localAddress: settings.text("SocketConnectSourceHost", "SocketLocalHost"),
    localPort: settings.number("SocketConnectSourcePort", "SocketLocalPort") || undefined,
    heartbeatSeconds: settings.number("HeartBtInt"),
    reconnect: reconnectOf(settings),
  };
}

function portOf(settings: SessionSettings, key: string): number | undefined {
  settings.needed(key);
  const port = settings.number(key);
  if (port !== undefined && port > 65_535) settings.fault(key, `It must be at most 65535, not ${port}.`);
  return port;
}

/** QuickFIX/J also takes a series, such as `2x5;60`, and quickfixgo a unit. */
function reconnectOf(settings: SessionSettings): Entry | undefined {
  const [series] =
    settings.match(/^(\d+[x*])?\d+s?(;(\d+[x*])?\d+)*$/, "a number of seconds", "ReconnectInterval") ?? [];
  const delays = series?.split(";").map((step) => Math.max(1, Number.parseInt(step.split(/[x*]/).at(-1)!)));
  return delays && { delaySeconds: delays[0], maxDelaySeconds: delays.reduce((one, other) => Math.max(one, other)) };
}

export function policyOf(settings: SessionSettings): Entry {
  const keeps = [settings.flag("ValidateUserDefinedFields") === false, settings.flag("AllowUnknownMsgFields")];
  if (settings.flag("UseDataDictionary") === false) {
    settings.note("UseDataDictionary", "Every session has a dictionary. Tags that it does not know are kept.");
    keeps.push(true);
  }
  const tolerance = settings.number("MaxLatency") || undefined;
  return {
    unknownTags: keeps.includes(true) ? "keep" : undefined,
    sendingTimeTolerance: settings.flag("CheckLatency") === false ? "none" : tolerance,
    resendChunk: settings.number("ResendRequestChunkSize", "MaxMessagesInResendRequest") || undefined,
    recovery: settings.flag("EnableNextExpectedMsgSeqNum") === true ? "next-expected" : undefined,
  };
}

/** No engine reads Username and Password, but by custom applications keep them there. */
export function credentialsOf(settings: SessionSettings, { prefix, isAcceptor }: TlsContext): Entry {
  const variable = `${prefix}_PASSWORD`;
  const credentials: Entry = { username: settings.text("Username"), password: settings.secret(variable, "Password") };
  for (const key of isAcceptor ? [] : settings.numbered("LogonTag")) {
    const field = LOGON_TAGS[/^\d+(?==)/.exec(settings.find(key)!.value)?.[0] ?? ""];
    if (field === "password") credentials[field] = settings.secret(variable, key);
    else if (field === "username") credentials[field] = settings.text(key)!.slice("553=".length);
    else settings.note(key, 'Give this field under "logon", by its name in the dictionary.');
  }
  return credentials;
}
