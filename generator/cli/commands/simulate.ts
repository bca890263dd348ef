import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { printable } from "../../../src/text/printable.js";
import type { LogEntry } from "../../../src/session/events.js";
import type { LoadOptions } from "../../model/load.js";
import { type SimulateOptions, type Simulator, SimulatorError } from "../../tools/simulator/options.js";
import { simulate } from "../../tools/simulator/simulate.js";
import { loadAnswers } from "../answers-module.js";
import { DICTIONARY_HELP } from "../arguments.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { UsageError } from "../usage-error.js";

const EXAMPLES = `
Examples:
  venuec simulate acme.json --port 9878
  venuec simulate acme.json --port 0 --fill-after never --answers answers.ts`;

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

interface Flags extends LoadOptions, Pick<SimulateOptions, "host" | "port" | "senderCompId" | "targetCompId"> {
  readonly answers?: string;
  readonly fillAfter?: number;
  readonly reportEvery?: number;
  readonly fresh?: boolean;
  readonly pending?: boolean;
  readonly keepOrders?: boolean;
  readonly cancelOnDisconnect?: boolean;
  readonly dropCopy?: string | true;
  readonly dropCopyPort?: number;
  readonly quiet?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("simulate")
    .description("play the venue on loopback, until it is interrupted")
    .argument("<dictionary>", DICTIONARY_HELP)
    .option("--port <n>", "0, the default, picks a free one; where the venue connects, the port to dial", portNumber)
    .option("--host <address>", "in place of 127.0.0.1")
    .option("--answers <module>", "a JavaScript or TypeScript file whose answers replace the simulator's")
    .option("--fill-after <seconds>", 'how long an order rests before each fill, or "never"; 0.5 by default', seconds)
    .option("--report-every <seconds>", 'the pace of a flow of reports, or "never"; 1 by default', interval)
    .option("--fresh", "let a Logon numbered 1 start the sequence numbers again")
    .option("--pending", "report each order, cancel and replace as pending first, where the venue can")
    .option("--keep-orders", "cancel no order when a connection ends, whatever the venue does")
    .addOption(new Option("--cancel-on-disconnect", "cancel every order then").conflicts("keepOrders"))
    .option("--drop-copy [dictionary]", "copy every report to a second port: as it is, or in another dictionary")
    .option("--drop-copy-port <n>", "that port; a free one by default", portNumber)
    .option("--sender-comp-id <id>", "the venue's CompID")
    .option("--target-comp-id <id>", "the client's CompID, where the venue connects")
    .option("--quiet", "print the address, and no messages or events");
  withLoadOptions(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(name: string, flags: Flags): Promise<void> {
  const dictionary = requireDictionary(name, flags);
  // By default V8 lets garbage grow to several times what the orders need.
  setFlagsFromString("--heap-growing-percent=50");
  const simulator = await simulate(dictionary, await optionsOf(flags)).catch((error: unknown) => {
    throw error instanceof SimulatorError ? new UsageError(error.message) : error;
  });
  const stopped = runUntilSignal(simulator);
  const verb = dictionary.protocol === "fix" && dictionary.policy.opens === "venue" ? "connecting to" : "listening on";
  const host = simulator.host.includes(":") ? `[${simulator.host}]` : simulator.host;
  console.log(printable(`${dictionary.id}: ${verb} ${host}:${simulator.port}`));
  if (simulator.dropCopy !== undefined) console.log(printable(`drop copy: ${host}:${simulator.dropCopy.port}`));
  const error = await stopped;
  if (error !== undefined) console.error(`venuec: ${printable(error.message)}`);
  process.exitCode = error === undefined ? 0 : 1;
  // A timer in the user's answers would keep the process alive.
  setTimeout(() => process.exit(), 100).unref();
}

async function optionsOf(flags: Flags): Promise<SimulateOptions> {
  const { host, port, senderCompId, targetCompId, dropCopy, dropCopyPort, quiet } = flags;
  return {
    ...{ host, port, senderCompId, targetCompId },
    answers: flags.answers === undefined ? undefined : await loadAnswers(flags.answers),
    fillSeconds: flags.fillAfter,
    reportSeconds: flags.reportEvery,
    pendingReports: flags.pending,
    cancelOnDisconnect: flags.keepOrders === true ? false : flags.cancelOnDisconnect,
    dropCopy: (dropCopy ?? dropCopyPort) !== undefined && {
      dictionary: dropCopy === true ? undefined : dropCopy,
      port: dropCopyPort,
    },
    policy: flags.fresh === true ? { newSession: "logon-at-one" } : undefined,
    log: quiet === true ? undefined : printMessage,
    onNotice: quiet === true ? undefined : (text) => console.error(printable(text)),
    onError: (error) => console.error((error.stack ?? error.message).split("\n").map(printable).join("\n")),
  };
}

/** The first signal logs the clients out. A second finds no handler, and so ends the process at once. */
function runUntilSignal(simulator: Simulator): Promise<Error | undefined> {
  const forget = (): void => SIGNALS.forEach((signal) => process.off(signal, stop));
  const stop = (): void => {
    forget();
    void simulator.close();
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  return simulator.closed.finally(forget);
}

function printMessage({ direction, text }: LogEntry): void {
  console.log(`${direction.padEnd(3)} ${printable(text)}`);
}

function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}

function seconds(text: string): number {
  if (text.toLowerCase() === "never") return Infinity;
  if (/^(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number of seconds, or "never".');
}

function interval(text: string): number {
  if (seconds(text) > 0) return seconds(text);
  throw new InvalidArgumentError("It must be above 0.");
}
