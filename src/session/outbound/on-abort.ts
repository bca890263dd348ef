const callbacks = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls back when the signal aborts, and gives the way to cancel that. A signal gets one listener however many share it,
 * since adding each further one would take longer than the last.
 */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const all = (callbacks.get(signal) ?? listenTo(signal)).add(callback);
  return () => void all.delete(callback);
}

/** A function of its own, or the listener's closure would hold the first callback for as long as the signal lives. */
function listenTo(signal: AbortSignal): Set<() => void> {
  const all = new Set<() => void>();
  callbacks.set(signal, all);
  signal.addEventListener("abort", () => all.forEach((each) => each()), { once: true });
  return all;
}
