// saxen blames the start of a tag, in a few words. These find the character at fault.
import type { Locate } from 'saxen';

export function indexOf(xml: string, at: Locate): number {
  const { line, column } = at();
  let lineStart = 0;
  for (let passed = 0; passed < line; passed++) lineStart = xml.indexOf('\n', lineStart) + 1;
  return lineStart + column;
}

export function placeOf(xml: string, index: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end; (end = xml.indexOf('\n', lineStart)) >= 0 && end < index; lineStart = end + 1)
    line++;
  return `line ${line}, column ${index - lineStart + 1}`;
}

/** Of text outside the root. `index` is where the next tag starts, or the text if there is none. */
export function startOfText(xml: string, index: number): number {
  const start = xml[index] === '<' ? xml.lastIndexOf('>', index) + 1 : index;
  return xml.length - xml.slice(start).trimStart().length;
}

/** `openName` is that of the innermost element that is open. */
export function explain(
  message: string,
  xml: string,
  at: Locate,
  openName: string | undefined,
): [problem: string, index: number] {
  const index = message === 'unexpected end of file' ? xml.length : indexOf(xml, at);
  const rest = xml.slice(index);
  if (rest.startsWith('<!--')) return ['Unclosed comment', index + '<!--'.length];
  if (rest.startsWith('<![CDATA[')) return ['Unclosed CDATA section', index + '<![CDATA['.length];
  if (rest.startsWith('<?')) return ['Unclosed processing instruction', index];

  const [tag, slash, name] = /^<(\/?)([A-Za-z_:][\w.:-]*)\s*/.exec(rest) ?? [];
  if (tag && (!slash || name === openName))
    return [`Malformed tag of element ${name.slice(0, 40)}`, index + tag.length];
  return [
    openName ? `Missing end tag for element ${openName.slice(0, 40)}` : 'Invalid markup',
    index,
  ];
}
