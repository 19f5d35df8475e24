import { bytesToLatin1 } from '../../support/base64.js';
import { refuse } from '../../support/check.js';
import { decodeText, isAsciiLabel, isUtf8Label, toUtf8 } from '../wire/text.js';

const SINGLE_BYTE = /^(iso-8859-([1-9]|1[03-6])|koi8-[ru]|windows-125[0-8])$/i;
const FIRST_PRINTABLE = 0xa0;

const tables = new Map<string, Map<string, string>>();

export function checkWritable(encoding: string): void {
  if (
    typeof encoding === 'string' &&
    (isUtf8Label(encoding) || isAsciiLabel(encoding) || SINGLE_BYTE.test(encoding))
  )
    return;
  refuse(
    'encoding',
    'utf-8, us-ascii, or an ISO-8859, KOI8 or windows-125x encoding',
    encoding,
    'string',
  );
}

/** The platform only decodes these encodings, so the table for writing is its decoder turned round. */
function buildTable(encoding: string): Map<string, string> {
  const table = new Map<string, string>();
  if (isAsciiLabel(encoding)) return table;
  for (let byte = encoding.startsWith('iso') ? FIRST_PRINTABLE : 0x80; byte <= 0xff; byte++) {
    try {
      const character = decodeText(Uint8Array.of(byte), encoding);
      // Decoders fill unassigned bytes with control characters, which other peers reject.
      if (character.charCodeAt(0) >= FIRST_PRINTABLE)
        table.set(character, String.fromCharCode(byte));
    } catch {
      // An unassigned byte: no character is written with it.
    }
  }
  return table;
}

/** A whole document, with numeric references for the characters that the encoding lacks. */
export function encodeDocument(root: string, encoding: string): Uint8Array {
  checkWritable(encoding);
  const label = isUtf8Label(encoding) ? 'utf-8' : encoding.toLowerCase();
  const declare = (name: string): string => `<?xml version="1.0" encoding="${name}"?>\n${root}\n`;
  if (label === 'utf-8') return toUtf8(declare(label));

  const table = tables.get(label) ?? buildTable(label);
  tables.set(label, table);
  // Without a decoder, as Node is for ISO-8859-16, the result is ASCII and is readable only as that.
  const binary = declare(table.size > 0 ? label : 'us-ascii').replace(
    /\P{ASCII}/gu,
    (character) => table.get(character) ?? `&#${character.codePointAt(0)};`,
  );
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const label = bytesToLatin1(bytes.subarray(0, 200)).match(
    /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/,
  )?.[1];
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  return label && /^utf-?16/i.test(label) ? 'utf-8' : label;
}
