import { describe } from '../../support/check.js';

/** What XML 1.0 cannot hold, even as a reference. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** A reference, as far as it goes; or the end of a CDATA section, which text may not hold. */
const REFERENCE = /&([\w#.:-]*)(;?)|\]\]>/g;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
/** A short string takes many times its length, so long text is joined as it grows. */
export const PIECES_PER_JOIN = 4096;

/** As `text.replace`, which holds all matches at once, at dozens of bytes for each character. */
export function replaceEach(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
): string {
  let done = '';
  const pieces: string[] = [];
  let end = (pattern.lastIndex = 0);
  for (let match; (match = pattern.exec(text)); end = pattern.lastIndex) {
    pieces.push(text.slice(end, match.index), replace(match));
    if (pieces.length >= PIECES_PER_JOIN) done += pieces.splice(0).join('');
  }
  return done + pieces.join('') + text.slice(end);
}

function characterOf(reference: string): string | undefined {
  if (!/^#(\d+|x[\da-fA-F]+)$/.test(reference)) return undefined;
  const code = Number(`0${reference.slice(1)}`);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return NOT_XML.test(character) ? undefined : character;
}

/** Text without its references. `fail` gets what is wrong and its index, and gives a stand-in. */
export function resolveReferences(
  text: string,
  fail: (problem: string, index: number) => string,
): string {
  return replaceEach(text, REFERENCE, ({ 0: whole, 1: name, 2: semicolon, index }) => {
    const end = index + whole.length;
    if (name === undefined) return fail('Text may not contain "]]>"', index);
    if (!semicolon) return fail('A reference must end with ";". Write "&" as "&amp;"', end + 1);
    if (name.startsWith('#')) return characterOf(name) ?? fail('Invalid character reference', end);
    return ENTITIES.get(name) ?? fail(`Unknown entity ${describe(whole.slice(0, 40))}`, index);
  });
}
