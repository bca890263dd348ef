import { MsgType, Tag } from "../fix/tags.js";
import type { Decoding } from "../fix/read/decode.js";
import type { Values } from "../fix/layout.js";
import { toDate } from "../text/time.js";
import { sleep } from "../net/clock.js";
import type { Core } from "./core.js";
import { asError } from "../net/errors.js";
import type { Outlet } from "./outlet.js";

/** Sends stored messages again, a page at a time and no faster than the peer reads, and fills the gaps between them. */
export async function resend(core: Core, outlet: Outlet, from: number, asked: number): Promise<void> {
  const { ledger, journal, clock, rateLimit } = core;
  const { epoch } = ledger;
  const isWanted = (): boolean => outlet.isOpen && ledger.epoch === epoch;
  core.emit({ type: "resending", from, to: asked });
  await ledger.settled();
  // A commit may have failed meanwhile, and given its numbers back.
  const to = Math.min(asked, ledger.nextOutbound - 1);
  let next = from;
  let unread = Math.max(from, ledger.nextOutbound - (core.profile.conduct.resendDepth ?? Infinity));
  while (unread <= to && isWanted()) {
    const page = await journal.read(unread, to);
    if (page.length === 0) break;
    const nextBefore = next;
    for (const { seqNum, bytes } of page) {
      if (!isWorthResending(core, bytes)) continue;
      for (let delay; isWanted() && (delay = rateLimit?.delay(clock.elapsed()));) await sleep(clock, delay);
      if (outlet.congestedSince !== undefined && isWanted()) await outlet.drained();
      if (!isWanted()) return;
      fillGap(core, outlet, next, seqNum);
      outlet.write(core.composer.resent(bytes, clock.now()));
      rateLimit?.count(clock.elapsed());
      core.counters.resent++;
      next = seqNum + 1;
    }
    unread = page[page.length - 1]!.seqNum + 1;
    // With nothing written, nothing else would give timers and sockets their turn.
    if (next === nextBefore && unread <= to) await sleep(clock, 0);
  }
  if (isWanted()) fillGap(core, outlet, next, to + 1);
}

function fillGap({ profile, composer, clock }: Core, outlet: Outlet, from: number, newSeqNo: number): void {
  if (from >= newSeqNo || !profile.maySend(MsgType.SequenceReset)) return;
  const now = clock.now();
  const fields = { [Tag.GapFillFlag]: true, [Tag.NewSeqNo]: newSeqNo };
  const header = { [Tag.PossDupFlag]: true, [Tag.OrigSendingTime]: composer.timestamp(now) };
  outlet.write(composer.compose({ msgType: MsgType.SequenceReset, fields, header }, from, now));
}

function isWorthResending({ settings: { shouldResend }, profile, clock }: Core, bytes: Uint8Array): boolean {
  if (shouldResend === undefined) return true;
  const stored = profile.venue.decode(bytes, { from: profile.role, maxMessageBytes: bytes.length }) as Decoding;
  // Stored under an earlier dictionary, so the hook cannot be given the class that it expects.
  if (!stored.ok) return true;
  if (stored.message["msgType"] === MsgType.Reject) return true;
  const sentAt = (stored.message["header"] as Values)[profile.properties.sendingTime] as string | undefined;
  try {
    const verdict: unknown = shouldResend(
      stored.message as never,
      sentAt === undefined ? new Date(clock.now()) : toDate(sentAt),
    );
    if (!(verdict instanceof Promise)) return Boolean(verdict);
    // It would pass for a yes, and let a stale order through.
    verdict.catch(() => {});
    throw new TypeError("It must answer at once, not by a promise.");
  } catch (cause) {
    throw new Error(`shouldResend failed: ${asError(cause).message}`, { cause });
  }
}
