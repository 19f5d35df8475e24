import { fromBase64, toBase64 } from '../../support/base64.js';
import { toUtf8 } from './text.js';

/** A login for Basic authentication. */
export interface Credentials {
  /** Must not contain a colon. */
  username: string;
  /** Sent as UTF-8, and readable by anyone unless the URL is https. */
  password: string;
}

export function formatBasicAuth(auth: Credentials): string {
  // The message leaves the values out, since errors end up in logs.
  if (
    typeof auth?.username !== 'string' ||
    typeof auth.password !== 'string' ||
    auth.username.includes(':')
  ) {
    throw new TypeError(
      'auth must be { username, password }, both strings, and the username without a colon',
    );
  }
  return `Basic ${toBase64(toUtf8(`${auth.username}:${auth.password}`))}`;
}

export function parseBasicAuth(header: string | null | undefined): Credentials | undefined {
  const encoded = header?.match(/^Basic +(\S+)$/i)?.[1];
  try {
    const parts = encoded && new TextDecoder().decode(fromBase64(encoded)).match(/^([^:]*):(.*)$/s);
    return parts ? { username: parts[1], password: parts[2] } : undefined;
  } catch {
    return undefined;
  }
}
