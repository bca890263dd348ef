const SLICE_MS = 25;

/** Takes `count` steps, and lets the page draw and answer between slices of them. Throws if it is aborted. */
export async function inSlices(count: number, signal: AbortSignal, step: (index: number) => void): Promise<void> {
  let due = performance.now() + SLICE_MS;
  for (let index = 0; index < count; index++) {
    step(index);
    if (performance.now() < due) continue;
    await nextTask();
    signal.throwIfAborted();
    due = performance.now() + SLICE_MS;
  }
}

/** Not a timer, which a hidden tab slows to one a second. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  });
}
