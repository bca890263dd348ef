import type { Sender } from "../../../src/fix/policy.js";
import { usualSender } from "../../source/usual-senders.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { type Repository, attribute } from "./repository.js";

/**
 * The sender of each flow, by its name. Orchestra has actors and no client, so the client is the actor that sends the
 * orders and requests, or that gets the answers.
 */
export function sendersOfFlows(repository: Repository): Map<string | undefined, Sender> {
  const flows = childrenNamed(repository.root, "actors").flatMap((actors) => childrenNamed(actors, "flow"));
  const roles = new Map<string | undefined, Sender>();
  const assign = (flow: XmlElement, source: Sender): void => {
    const ends = [
      ["source", source],
      ["destination", source === "client" ? "venue" : "client"],
    ] as const;
    for (const [end, role] of ends) if (!roles.has(attribute(flow, end))) roles.set(attribute(flow, end), role);
  };
  for (const message of repository.items("message")) {
    const flow = flows.find((each) => attribute(each, "name") === attribute(message, "flow"));
    const usual = usualSender(attribute(message, "msgtype") ?? "");
    if (flow !== undefined && usual !== undefined) assign(flow, usual);
  }
  return new Map(
    flows.flatMap((flow) => {
      const role = roles.get(attribute(flow, "source"));
      return role === undefined || attribute(flow, "name") === undefined ? [] : [[attribute(flow, "name"), role]];
    }),
  );
}
