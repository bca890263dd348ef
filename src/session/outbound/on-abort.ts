const callbacks = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls back when the signal aborts, and gives the way to cancel that. A signal gets one listener however many share it,
 * since adding each further one would take longer than the last.
 */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const known = callbacks.get(signal);
  const all = known ?? new Set();
  if (known === undefined) {
    callbacks.set(signal, all);
    signal.addEventListener("abort", () => all.forEach((each) => each()), { once: true });
  }
  all.add(callback);
  return () => void all.delete(callback);
}
