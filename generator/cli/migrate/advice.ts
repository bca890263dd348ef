/** Why a setting has no counterpart, or what takes its place. The first that fits is shown. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^FileLogPath$/i, 'venuec keeps its own logs, under "log".'],
  [
    /^(Jdbc|MySQL|PostgreSQL|Odbc|SQL|Mongo)/i,
    'Only file stores are read. Set "store", and the numbers with "venuec sequence".',
  ],
  [/^FileStoreSync$/i, 'The store syncs before it sends, unless it has "fsync": "never".'],
  [/Log.*Heartbeats$/i, 'See "heartbeats" under "log".'],
  [/^(FileLog|FileInclude|ScreenLog|SLF4J)/i, "The logs have one form."],
  [/Proxy/i, "Give the session a createSocket in the program."],
  [/^Socket(TcpNo|No)delay$/i, "It is always on."],
  [
    /^(SocketInsecureSkipVerify|SSLValidateCertificates)$/i,
    'Certificates are verified. Trust yours with "ca" under "tls".',
  ],
  [
    /^TransportDataDictionary$/i,
    'FIXT.1.1 is built in. If you have changed it, put both files in a dictionary\'s "extends".',
  ],
  [/^PersistMessages$/i, "Messages are always stored. Give the session a shouldResend to leave some out of a resend."],
  [/^RefreshOnLogon$/i, "For a standby, use the PostgreSQL store."],
  [/^Log(on|out)(Time|Day)$/i, "The session is logged on for all of its schedule."],
  [
    /^(AcceptorTemplate|Dynamic(Sessions|Qualifier))$/i,
    "List the peers, or give the listener an authenticate in the program.",
  ],
  [/^AllowedRemoteAddresses$/i, "Any address may log on, until the listener is given an authenticate in the program."],
  [
    /^(Milliseconds|Microseconds)InTimeStamp$|^TimeStampPrecision$/i,
    "The dictionary gives the precision of SendingTime.",
  ],
  [/^(Validate|Check)/i, "The dictionary and its session policy decide what is checked."],
  [/^EnableLastMsgSeqNumProcessed$/i, 'Tag 369 is kept current once "header" has any lastMsgSeqNumProcessed.'],
  [/^HttpAcceptPort$/i, 'See "venuec control".'],
];

export function adviceOn(key: string): string {
  return ADVICE.find(([pattern]) => pattern.test(key))?.[1] ?? "It has no counterpart in these sessions.";
}
