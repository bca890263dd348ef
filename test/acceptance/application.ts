import type { Venue } from "venuec/runtime";
import { type Clock, type Listener, listen, memoryStore } from "venuec/session";

interface Echoed {
  readonly clOrdId?: string;
  readonly header: { readonly possResend?: boolean | "Y" | "N" };
}

/** The acceptor that the scripts expect: it sends back each order and security definition, and takes nothing else. */
export function startAcceptor(venue: Venue, peer: string, clock: Clock): Promise<Listener> {
  return listen(venue, {
    port: 0,
    senderCompId: "ISLD",
    peers: { [peer]: {} },
    store: memoryStore(),
    policy: { onEarlyLogout: "confirm" },
    clock,
    quiet: ["lost", "unconfirmed", "rejected", "unhandled"],
    onSession(session) {
      // The scripts start the numbers again with each connection, and say nothing of that in their Logons.
      session.onEvent(({ type }) => type === "disconnected" && session.reset().catch(() => {}));
      const seen = new Set<string | undefined>();
      const echo = (message: object): void => {
        const { clOrdId, header } = message as Echoed;
        if ((header.possResend === true || header.possResend === "Y") && seen.has(clOrdId)) return;
        seen.add(clOrdId);
        // A script that ends with an echo unsent has already been judged.
        session.send(message as never, { header: { possResend: header.possResend } }).catch(() => {});
      };
      for (const layout of venue.layouts.filter(({ msgType }) => msgType === "D" || msgType === "d")) {
        session.on({ layout: layout as never }, echo);
      }
    },
  });
}
