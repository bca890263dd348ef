const URL_FORM =
  /^postgres(?:ql)?:\/\/(?:[^/?#]*@)?((?:\[[\da-f:.]+\]|[^:/?#@&;=\s]*)(?::\d+)?(?:\/[^?#@&;=\s]*)?)(?:\?[^#@]*)?$/i;
/** Not as a parameter of its own, so it would pass for part of a name, which errors show. */
const STRAY_PASSWORD = /^[^?]*password=|\?.*(?:\?|[^&])(?<!&ssl|^[^?]*\?ssl)password=/i;

/** Also a mistyped one, which must not be echoed as a folder's or a session's name. */
export function isConnectionString(text: string): boolean {
  return /^[a-z][a-z\d+:]+:\/|^postgres(ql)?(:|\/\/)|:[^/\\].*@|password=/i.test(text);
}

/**
 * The host, port and database of a connection string: all of it that may be shown. A string with a stray delimiter is
 * refused, since part of its password would be taken for one of those.
 */
export function publicAddress(url: string): string {
  const address = typeof url === "string" && !STRAY_PASSWORD.test(url) ? URL_FORM.exec(url)?.[1] : undefined;
  if (address !== undefined) return address;
  throw new TypeError(
    "The connection string must look like postgres://user@host/database?sslmode=require, with any / ? # @ & ; or = inside a part percent-encoded.",
  );
}

/** Text such as a command's arguments, without what may be a connection string's password. */
export function withoutConnectionSecrets(text: string): string {
  return text.replace(/(:\/+[^:@/\s]*:)[^\n]*@/g, "$1***@").replace(/(password=)[^\n]*?(?=['"]?$)/gim, "$1***");
}
