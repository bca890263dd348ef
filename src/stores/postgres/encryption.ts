import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { listOf } from "../../text/wording.js";

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
const PARAMETERS = ["ssl", "sslmode", "sslrootcert", "sslcert", "sslkey", "sslpassword", "sslcrl", "uselibpqcompat"];
/** What `pg` and JDBC call the modes. */
const ALIASES: Readonly<Record<string, string>> = {
  "no-verify": "require",
  true: "require",
  1: "require",
  false: "disable",
  0: "disable",
};

/** TLS as libpq chooses it. By itself `pg` never offers TLS unasked, and reads `sslmode` otherwise. */
export class Encryption {
  /** Without the parameters that are dealt with here. */
  readonly url: string;
  readonly #mode: string;
  readonly #given: URLSearchParams;

  constructor(url: string) {
    const [base, query = ""] = url.split(/\?(.*)/s) as [string, string?];
    const others = query.split("&").filter((part) => part !== "" && !PARAMETERS.includes(part.split("=")[0]!));
    this.url = others.length === 0 ? base : `${base}?${others.join("&")}`;
    this.#given = new URLSearchParams(query);
    const usual = this.#setting("sslrootcert") === "system" ? "verify-full" : "prefer";
    const mode = this.#given.get("sslmode") ?? this.#given.get("ssl") ?? this.#setting("sslmode") ?? usual;
    if (!MODES.includes(ALIASES[mode] ?? mode)) throw new RangeError(`sslmode must be ${listOf(MODES, "or")}.`);
    const host = this.#given.get("host") ?? (/\/\/(?:.*@)?([^/:]*)/.exec(base)![1] || process.env["PGHOST"]);
    const isLocalSocket = /^(\/|%2f)/i.test(host ?? "");
    this.#mode = isLocalSocket ? "disable" : (ALIASES[mode] ?? mode);
  }

  /** The values of the driver's `ssl` to try, in order. */
  ways(): (ConnectionOptions | false)[] {
    if (this.#mode === "disable") return [false];
    const tls = this.#tlsOptions();
    return this.#mode === "allow" ? [false, tls] : this.#mode === "prefer" ? [tls, false] : [tls];
  }

  #tlsOptions(): ConnectionOptions {
    const ca = this.#setting("sslrootcert") === "system" ? undefined : this.#file("sslrootcert", "root.crt");
    if (ca === undefined && this.#mode === "verify-ca") throw new Error("sslmode=verify-ca needs sslrootcert");
    const [cert, crl] = [this.#file("sslcert", "postgresql.crt"), this.#file("sslcrl", "root.crl")];
    const passphrase = this.#given.get("sslpassword") ?? undefined;
    return {
      ...{ ca, crl, cert, key: cert && this.#file("sslkey", "postgresql.key"), passphrase },
      // Where there is a root certificate, libpq checks the chain in any mode.
      rejectUnauthorized: ca !== undefined || this.#mode === "verify-full",
      ...(this.#mode !== "verify-full" && { checkServerIdentity: () => undefined }),
    };
  }

  #setting(name: string): string | undefined {
    return this.#given.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
  }

  /** A file that is named must be there. The usual one need not. */
  #file(name: string, usualName: string): Buffer | undefined {
    const { APPDATA } = process.env;
    const usual = process.platform === "win32" ? join(APPDATA ?? "", "postgresql") : join(homedir(), ".postgresql");
    const path = this.#setting(name) ?? [join(usual, usualName)].find(existsSync);
    return path === undefined ? undefined : readFileSync(path);
  }
}
