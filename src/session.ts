export type { Clock } from "./net/clock.js";
export { type ConnectOptions, type InitiatorSession, connect, createSession } from "./session/connect.js";
export { type Credentials, secretsEqual } from "./session/acceptor/credentials.js";
export type { Endpoint, ReconnectOptions } from "./net/endpoints.js";
export { LogonRefusedError, RequestError } from "./session/errors.js";
export { SessionError } from "./net/errors.js";
export type { Counters, LogEntry, SentMessage, SessionEvent, UnconfirmedCause } from "./session/events.js";
export {
  type ConnectFeedOptions,
  type Feed,
  type FeedEvent,
  type FeedItem,
  type FeedPosition,
  connectFeed,
} from "./feed/connect-feed.js";
export { type FeedLogin, type FeedServer, type ListenFeedOptions, listenFeed } from "./feed/listen-feed.js";
export { type Applicant, type ListenOptions, type Listener, type Verdict, listen } from "./session/listen.js";
export type { LogonContext, LogonFields, SessionOptions } from "./session/options.js";
export type { Schedule, Weekday } from "./net/schedule.js";
export type {
  HistoryEntry,
  InvalidMessage,
  Observer,
  ReceivedBy,
  Rejection,
  RequestOptions,
  SendOptions,
  SentBy,
  Session,
  SessionState,
  SessionStatus,
} from "./session/session.js";
export { problemsOf } from "./session/inbound/delivery-queue.js";
export { checkConnectOptions, checkListenOptions } from "./session/setup/check-options.js";
export type { OptionProblem } from "./text/option-checks.js";
export type {
  Connection,
  DialAddress,
  Receiver,
  ServeAddress,
  Server,
  SocketRequest,
  Transport,
} from "./net/transport.js";

export { type FileStoreOptions, fileStore } from "./stores/file-store.js";
export { memoryStore } from "./stores/memory-store.js";
export type { PostgresStoreOptions } from "./stores/postgres/options.js";
export { postgresStore } from "./stores/postgres/postgres-store.js";
export { readStore } from "./stores/read-store.js";
export type { StoreView, StoredSession } from "./stores/store-view.js";
export { StoreError } from "./stores/store.js";
export type { Batch, HistoryMessage, Journal, SequenceState, SessionId, Store, StoredMessage } from "./stores/store.js";
