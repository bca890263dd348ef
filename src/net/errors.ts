/** Why a FIX session or a feed could not do what was asked, or has ended. */
export class SessionError extends Error {
  override readonly name: string = "SessionError";
  readonly code:
    | "closed"
    | "disconnected"
    | "refused"
    | "rejected"
    | "timeout"
    | "limit"
    | "unhandled"
    | "expired"
    | "out-of-schedule"
    | "withdrawn"
    | "delivery-stopped"
    | "invalid-reply"
    | "sequence"
    | "connected";

  constructor(code: SessionError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
}
