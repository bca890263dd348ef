import { countOf } from "../../../../src/text/wording.js";
import type { FeedRules } from "../../../../src/records/feed-rules.js";
import { type RecordsDictionary, fieldsOf } from "../../../model/records/record-model.js";
import { literal } from "../../../emit/typescript/quote.js";
import type { Link, Menu, Page } from "../page.js";
import { layoutPath, sectionPath, topicAnchor } from "../paths.js";

/** The rules of a feed. */
export function sessionPage(dictionary: RecordsDictionary, rules: FeedRules, menu: Menu): Page {
  const { id } = dictionary;
  const sent = (name: string | undefined): Link[] =>
    name === undefined ? [] : [{ label: name, href: layoutPath(id, name) }];
  const step = (label: string, client: string | undefined, venue: string | undefined): object => ({
    label,
    sides: [sent(client), sent(venue)],
  });
  const senders = [
    step("Login", rules.login.record, rules.accepted.record),
    step("Refusal", undefined, rules.rejected.record),
    step("Heartbeat", rules.heartbeats.client, rules.heartbeats.venue),
    step("Logout", rules.logout, undefined),
  ];
  const topics = Object.entries(sentencesOf(dictionary, rules)).map(([topic, texts]) => ({
    topic,
    anchor: topicAnchor(topic),
    rules: texts.map((text) => ({ text, isDefault: false })),
  }));
  const view = { prose: { doc: undefined, notes: [], errata: [] }, topics, senders, isFix: false };
  return { path: sectionPath(id, "session"), template: "session", title: "Session rules", menu, view };
}

function sentencesOf({ records }: RecordsDictionary, rules: FeedRules): Record<string, string[]> {
  const { login, accepted, rejected, refusals } = rules;
  const named = (record: string, property: string): string =>
    fieldsOf(records.find(({ name }) => name === record)!.members).find((field) => field.property === property)!.spec
      .name;
  const asked = (role: keyof typeof login): string => named(login.record, login[role]);
  const given = (role: keyof typeof accepted): string => named(accepted.record, accepted[role]);
  return {
    Login: [
      `The client connects and sends ${login.record}, with ${asked("username")} and ${asked("password")}.`,
      `${asked("sessionId")} names the session; a blank means the current one.`,
      `${rejected.record} has ${named(rejected.record, rejected.reason)} ${literal(refusals.credentials)} for wrong credentials, and ${literal(refusals.session)} for an unknown session.`,
    ],
    Heartbeats: [
      `A side sends a heartbeat after ${countOf(rules.heartbeatSeconds, "second")} of its own silence.`,
      `The connection is given up after ${countOf(rules.timeoutSeconds, "second")} without a line from the peer.`,
    ],
    "Sequence numbers": [
      `Each line from the venue that starts with ${literal(rules.sequencedPrefix)} takes the next number.`,
      `${accepted.record} gives the first number in ${given("sequence")}, and the session in ${given("sessionId")}.`,
    ],
    Recovery: [`${asked("sequence")} in ${login.record} asks for a replay from that number; 0 asks for none.`],
    Logout: [`The venue answers ${rules.logout} by closing the connection.`],
  };
}
