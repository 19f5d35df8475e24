// Format 1: a header line, then one line per write: a CRC-32 in hex, a space, and the write's
// changes as a JSON array. A write is one line so that a crash keeps all of it or none.
import { crc32 } from 'node:zlib';
import type { StoreChange } from '../../jobs/store.js';

const FORMAT = 'tickwork-journal';
const FORMAT_VERSION = 1;
const NEWLINE = 0x0a;

export const HEADER = `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION })}\n`;

const checksum = (json: string): string => crc32(json).toString(16).padStart(8, '0');

export function formatRecord(changes: readonly StoreChange[]): string {
  const withoutOutcome = (change: StoreChange): StoreChange =>
    change.type === 'remove' ? { type: 'remove', id: change.id } : change;
  const json = JSON.stringify(changes.map(withoutOutcome));
  return `${checksum(json)} ${json}\n`;
}

function parseRecord(line: string): StoreChange[] | undefined {
  const json = line.slice(9);
  return json && line.startsWith(`${checksum(json)} `)
    ? (JSON.parse(json) as StoreChange[])
    : undefined;
}

interface Line {
  text: string;
  start: number;
  /** Where its newline is, or would be. */
  end: number;
}

/** Line by line, since a whole journal may be longer than a string can be. */
function* linesOf(bytes: Buffer): Generator<Line> {
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(NEWLINE, start);
    if (end < 0) end = bytes.length;
    // Trimming forgives the byte-order mark and CRLF that an editor or a checkout may add.
    const text = bytes.toString('utf8', start, end).trim();
    yield { text, start, end };
  }
}

function checkHeader(line: string, path: string): void {
  let header: { format?: unknown; version?: unknown } | null = null;
  try {
    header = JSON.parse(line) as typeof header;
  } catch {
    // Reported below, as any other wrong header is.
  }
  const { format, version } = header ?? ({} as Record<string, unknown>);
  if (format === FORMAT && version === FORMAT_VERSION) return;
  const isNewer = format === FORMAT && typeof version === 'number' && version > FORMAT_VERSION;
  const problem = isNewer
    ? `has format version ${version}, newer than version ${FORMAT_VERSION}, which this tickwork reads`
    : 'does not start with a tickwork journal header in UTF-8';
  throw new Error(`The journal ${path} ${problem}. It was left untouched`);
}

export interface Layout {
  readonly headerLength: number;
  /** The length without a torn last line. */
  readonly wholeLength: number;
  /** Whether the last whole line lacks only its newline. */
  readonly lacksNewline: boolean;
}

/** Applies each recorded change. Gives `undefined` for a file that has not got past its header. */
export function replayJournal(
  bytes: Buffer,
  path: string,
  apply: (change: StoreChange) => void,
): Layout | undefined {
  if (bytes.length < HEADER.length && HEADER.startsWith(bytes.toString())) return undefined;
  let lineNumber = 0;
  let headerLength = 0;
  for (const { text, start, end } of linesOf(bytes)) {
    if (++lineNumber === 1) {
      checkHeader(text, path);
      headerLength = end + 1;
    } else if (text) {
      const changes = parseRecord(text);
      // A torn write lacks its newline or, after a power cut, has blocks of zeros. A whole record
      // with one stray byte where its newline was is damage.
      const isCut = end === bytes.length && !parseRecord(text.slice(0, -1));
      if (!changes && end >= bytes.length - 1 && (isCut || text.includes('\0\0')))
        return { headerLength, wholeLength: start, lacksNewline: false };
      if (!changes)
        throw new Error(
          `The journal ${path} is damaged at line ${lineNumber}. It was left untouched`,
        );
      changes.forEach(apply);
    }
  }
  if (headerLength > bytes.length) return undefined;
  return { headerLength, wholeLength: bytes.length, lacksNewline: bytes.at(-1) !== NEWLINE };
}
