/** An observer that throws must not leave the session half way through a step, nor one that rejects end the process. */
export function observe<Args extends unknown[]>(observer: (...args: Args) => unknown, ...args: Args): void {
  try {
    const outcome = observer(...args);
    if (outcome instanceof Promise) outcome.catch(warn);
  } catch (error) {
    warn(error);
  }
}

function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
