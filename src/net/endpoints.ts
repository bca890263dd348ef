import type { DialAddress } from "./transport.js";

export interface Endpoint extends DialAddress {
  /** For `switchTo`. */
  readonly name?: string | undefined;
  /** Used only after `switchTo`. */
  readonly manual?: boolean | undefined;
  /** Endpoints of one site continue each other's sequence numbers. A move to another site starts them again. */
  readonly site?: string | undefined;
}

/** One address, or several that are tried in turn. */
export type Destination =
  | (DialAddress & { readonly endpoints?: undefined })
  | (Omit<DialAddress, "host" | "port"> & { readonly endpoints: readonly Endpoint[] });

export interface ReconnectOptions {
  /** The first wait; by default the dictionary's, or 1. It doubles after each round of failures. */
  readonly delaySeconds?: number | undefined;
  /** 30 by default. */
  readonly maxDelaySeconds?: number | undefined;
  /** Keep trying for the first logon too. By default that fails once each endpoint has been tried. */
  readonly fromStart?: boolean | undefined;
}

/** Which endpoint to try next, and how long to wait before that. It knows no protocol. */
export class Endpoints {
  readonly #all: readonly Endpoint[];
  readonly #firstDelay: number;
  readonly #maxDelay: number;
  #rotation: readonly Endpoint[];
  #position = 0;
  #failures = 0;

  constructor(destination: Destination, reconnect: ReconnectOptions = {}, usualDelaySeconds = 1) {
    const { delaySeconds = usualDelaySeconds, maxDelaySeconds = 30 } = reconnect;
    const listed: readonly Endpoint[] = destination.endpoints ?? [{ host: destination.host, port: destination.port }];
    this.#all = listed.map((endpoint) => ({
      ...endpoint,
      tls: endpoint.tls ?? destination.tls,
      localAddress: endpoint.localAddress ?? destination.localAddress,
      localPort: endpoint.localPort ?? destination.localPort,
      createSocket: endpoint.createSocket ?? destination.createSocket,
    }));
    for (const { host, port } of this.#all) {
      if (typeof host !== "string" || host === "" || !Number.isInteger(port) || port < 1 || port > 65_535) {
        throw new TypeError("Each endpoint needs a host, and a port from 1 to 65535.");
      }
    }
    this.#rotation = this.#all.filter(({ manual }) => manual !== true);
    if (this.#rotation.length === 0) throw new TypeError("At least one endpoint must not be manual.");
    this.#firstDelay = 1000 * delaySeconds;
    this.#maxDelay = Math.max(this.#firstDelay, 1000 * maxDelaySeconds);
  }

  get current(): Endpoint {
    return this.#rotation[this.#position]!;
  }

  /** Whether every endpoint has failed since the last success. */
  get isExhausted(): boolean {
    return this.#failures >= this.#rotation.length;
  }

  /** Goes on where a stored session left off. */
  resumeAt(site: string): void {
    const candidates = [...this.#rotation, ...this.#all];
    this.#select(candidates.find((endpoint) => (endpoint.site ?? "") === site) ?? this.current);
  }

  switchTo(name: string): void {
    const endpoint = this.#all.find((candidate) => candidate.name === name);
    if (endpoint === undefined) throw new RangeError(`No endpoint is named ${JSON.stringify(name)}.`);
    this.#select(endpoint);
  }

  /** After a connection that served: gives the wait before the same endpoint is tried again. */
  noteSuccess(): number {
    this.#failures = 0;
    return this.#firstDelay;
  }

  /** Moves on to the next endpoint, and gives the wait before it is tried. */
  noteFailure(): number {
    const count = this.#rotation.length;
    this.#position = (this.#position + 1) % count;
    if (++this.#failures % count !== 0) return 0;
    return Math.min(this.#firstDelay * 2 ** (this.#failures / count), this.#maxDelay);
  }

  #select(endpoint: Endpoint): void {
    const isPeer = ({ manual, site }: Endpoint): boolean =>
      endpoint.manual === true ? manual === true && site === endpoint.site : manual !== true;
    this.#rotation = this.#all.filter(isPeer);
    this.#position = this.#rotation.indexOf(endpoint);
    this.#failures = 0;
  }
}
