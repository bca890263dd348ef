import type { FixDictionary } from "../../../model/fix/fix-model.js";
import type { Simulator } from "../options.js";
import type { Settings } from "../settings.js";
import { Gateway } from "./gateway.js";
import { DropCopy } from "./orders/drop-copy.js";
import { OrderQueue } from "./orders/order-queue.js";
import { stageOf } from "./stage.js";

/** `copied` is the dictionary of the drop copy, if there is to be one. */
export async function simulateFix(
  dictionary: FixDictionary,
  settings: Settings,
  copied?: FixDictionary,
): Promise<Simulator> {
  const copyStage = copied && (await stageOf(copied, dropCopySettings(settings)));
  const stage = await stageOf(dictionary, settings, copyStage?.catalogue.executionReports);
  const [orders, dropCopy] = [new OrderQueue(), copied && new DropCopy(copied.id === dictionary.id)];
  const entry = new Gateway(stage, { role: "venue", orders, dropCopy });
  const copy = copyStage && new Gateway(copyStage, { role: "drop-copy", dropCopy: dropCopy! });
  const opened = await entry.open();
  const copyOpened = await copy?.open().catch((error: unknown) => opened.close().then(() => Promise.reject(error)));
  const close = async (): Promise<void> => {
    orders.close();
    await opened.close();
    await copyOpened?.close();
  };
  return {
    host: settings.host,
    port: opened.port,
    get sessions() {
      return entry.sessions;
    },
    ...(copy && {
      dropCopy: {
        port: copyOpened!.port,
        get sessions() {
          return copy.sessions;
        },
      },
    }),
    closed: opened.closed.then((error) => close().then(() => error)),
    nextOrder: () => orders.next(),
    disconnect: () => [...entry.sessions, ...(copy?.sessions ?? [])].forEach((session) => session.disconnect()),
    close,
    [Symbol.asyncDispose]: close,
  };
}

function dropCopySettings(settings: Settings): Settings {
  const { port = 0 } = typeof settings.dropCopy === "object" ? settings.dropCopy : {};
  return { ...settings, port, answers: undefined, senderCompId: undefined };
}
