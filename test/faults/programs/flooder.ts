// Clients that are only sockets, and write orders without waiting for anything.
import net from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { frame } from "../../support/wire.js";
import { task, tell } from "./parent.js";

async function flood(name: string) {
  const socket = net.connect(task.port, "127.0.0.1").on("error", () => {});
  if (task.reads) socket.resume();
  for (let [seqNum, bytes] = [0, 0]; bytes < task.bytesEach; await nextTurn()) {
    const time = new Date().toISOString().replaceAll("-", "").replace("T", "-").slice(0, -1);
    const next = () =>
      frame(
        `35=${seqNum === 0 ? "A" : "D"}|49=${name}|56=VENUE|34=${++seqNum}|52=${time}|${seqNum === 1 ? "98=0|108=600" : `11=A${seqNum}`}`,
        "FIX.4.4",
      );
    const chunk = Buffer.concat(Array.from({ length: 500 }, next));
    socket.write(chunk);
    bytes += chunk.length;
  }
}

await Promise.all(Array.from({ length: task.clients }, (_, index) => flood(`C${index}`)));
tell("done");
