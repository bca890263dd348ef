import type { Reference, SessionSettings } from "./session-settings.js";

const SWITCHES = ["SocketUseSSL", "SSLEnable"];
const AUTHORITIES = ["CertificationAuthoritiesFile", "SSLCACertificate", "SocketCAFile"];
const BUNDLES = ["SSLCertificate", "SocketKeyStore"];

export interface TlsContext {
  readonly isAcceptor: boolean;
  /** The start of the names of this session's variables. */
  readonly prefix: string;
  /** Turns a path of the settings into one of the sessions file. */
  readonly pathOf: (written: string) => string;
}

/** A session that used TLS never comes out without it: what cannot be carried is named as a file that is not there yet. */
export function tlsOf(settings: SessionSettings, context: TlsContext): object | true | undefined {
  const side = context.isAcceptor ? "Server" : "Client";
  const certificates = [`${side}CertificateFile`, "SocketCertificateFile"];
  // QuickFIX C++ has no switch, and in quickfixgo a certificate overrides it.
  const isImplied = settings.find("SSLCertificate", "CertificationAuthoritiesFile", "SSLProtocol") !== undefined;
  if (!(settings.flag(...SWITCHES) ?? isImplied) && !settings.find(...certificates)) return undefined;
  const file = (...keys: string[]): Reference | undefined => {
    const path = settings.text(...keys);
    return path === undefined ? undefined : { file: context.pathOf(path) };
  };
  const cert = file(...certificates);
  const own = cert
    ? { cert, key: file(`${side}CertificateKeyFile`, "SocketPrivateKeyFile") ?? cert }
    : bundleOf(settings, context);
  const asksNone = context.isAcceptor && settings.flag("SSLRequireClientCertificate", "NeedClientAuth") === false;
  const ca = asksNone ? undefined : (file(...AUTHORITIES) ?? trustStoreOf(settings, context));
  if (context.isAcceptor && ca !== undefined) {
    const key = settings.find(...AUTHORITIES)?.key ?? "NeedClientAuth";
    settings.note(
      key,
      'Each peer needs a certificate that names its CompID, or a "certificate" of its own in "peers".',
    );
  }
  const servername = context.isAcceptor ? undefined : settings.text("SSLServerName", "SocketServerName", "SNIHostName");
  const tls = { ...own, ca, servername };
  return Object.values(tls).some((value) => value !== undefined) ? tls : true;
}

function bundleOf(settings: SessionSettings, { isAcceptor, prefix, pathOf }: TlsContext): object {
  const bundle = settings.text(...BUNDLES);
  if (bundle === undefined && !isAcceptor) return {};
  if (bundle !== undefined && /\.(pfx|p12)$/i.test(bundle)) {
    const passphrase = settings.secret(`${prefix}_PASSPHRASE`, "SSLCertificatePassword", "SocketKeyStorePassword");
    return { pfx: { file: pathOf(bundle) }, passphrase };
  }
  const key = settings.find(...BUNDLES, ...SWITCHES)?.key ?? "ServerCertificateFile";
  settings.note(key, "Export the certificate and its key to cert.pem and key.pem, beside the sessions file.");
  return { cert: { file: "cert.pem" }, key: { file: "key.pem" } };
}

function trustStoreOf(settings: SessionSettings, { isAcceptor }: TlsContext): Reference | undefined {
  if (isAcceptor ? settings.flag("NeedClientAuth") !== true : !settings.find("SocketTrustStore")) return undefined;
  settings.note("SocketTrustStore", "Export the trusted certificates to ca.pem, beside the sessions file.");
  return { file: "ca.pem" };
}
