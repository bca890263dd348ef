import type { Command } from "commander";
import { printable, printableJson } from "../../../src/text/printable.js";
import { positiveInteger } from "../arguments.js";
import { askGateway } from "../control/client.js";
import { ACTIONS, type ActionFlags, requestOf } from "../control/request.js";
import { statusTable } from "../control/status-table.js";
import { showFailure } from "../failure.js";

interface Options extends ActionFlags {
  readonly json?: boolean;
  readonly timeout: number;
}

const HELP = `
Actions:
${Object.entries(ACTIONS)
  .map(([action, [usage, help]]) => `  ${`${action} ${usage}`.padEnd(30)}${help}`)
  .join("\n")}

Example:
  venuec control control.sock numbers desk --next-inbound 1204`;

export function register(program: Command): void {
  program
    .command("control")
    .description("see and steer the running sessions of a sessions file")
    .argument("<socket>", 'the path that the file has as "control"')
    .argument("[action]", "what to do", "status")
    .argument("[arguments...]", "the session's name, and what else the action takes")
    .option("--json", "one JSON line for each session")
    .option("--next-inbound <number>", "with numbers: the number expected next from the peer", positiveInteger)
    .option("--next-outbound <number>", "with numbers: the number of the next message to send", positiveInteger)
    .option("--text <text>", "with pause: the text of the Logout")
    .option("--timeout <seconds>", "how long to wait for the answer", positiveInteger, 60)
    .addHelpText("after", HELP)
    .action(async (socket: string, action: string, words: string[], { json, timeout, ...flags }: Options) => {
      const answer = await askGateway(socket, requestOf(action, words, flags), timeout);
      if (!answer.ok) {
        process.exitCode = 1;
        return showFailure(new Error(answer.error));
      }
      const { sessions, milliseconds } = answer;
      if (json === true) for (const status of sessions) console.log(printableJson({ ...status, milliseconds }));
      else if (milliseconds === undefined) console.log(statusTable(sessions));
      else console.log(`${printable(sessions[0]!.name)} answered in ${milliseconds.toFixed(1)} ms`);
    });
}
