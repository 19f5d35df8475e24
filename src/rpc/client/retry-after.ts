import type { TransportAnswer } from './types.js';

/** The two obsolete forms of RFC 9110, 5.6.7, which `Date.parse` gets wrong by a century or a zone. */
const RFC_850_DATE = /(\d\d)-(\w{3})-(\d\d) /;
const ASCTIME_END = /:\d\d \d{4}$/;

/** The year that ends in these two digits, and is at most 50 years ahead. */
function fullYear(digits: string): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/** `NaN` for text without a time of day: `Date.parse` would make a date of "-1" or "1.5". */
function parseHttpDate(text: string): number {
  if (!/\d\d:\d\d:\d\d/.test(text)) return NaN;
  const widen = (_: string, day: string, month: string, year: string): string =>
    `${day} ${month} ${fullYear(year)} `;
  return Date.parse(text.replace(RFC_850_DATE, widen).replace(ASCTIME_END, '$& GMT'));
}

/** The wait in ms that an answer asks for. A date is by the server's clock, if it sends a `Date`. */
export function readRetryAfter({ headers }: TransportAnswer): number | undefined {
  const header = headers?.get('retry-after') ?? '';
  const ms = /^\d+$/.test(header)
    ? Number(header) * 1000
    : parseHttpDate(header) - (parseHttpDate(headers?.get('date') ?? '') || Date.now());
  return Number.isFinite(ms) ? Math.max(0, ms) : undefined;
}
