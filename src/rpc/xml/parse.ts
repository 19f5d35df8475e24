// saxen splits a document into tags and text, and matches the tags. It lets the rest pass, so
// whatever could make a message read differently from what was meant is checked here.
import { Parser } from 'saxen';
import { parseFault } from '../errors.js';
import { NOT_XML, replaceEach, resolveReferences } from './characters.js';
import { explain, indexOf, placeOf, startOfText } from './syntax-errors.js';

export interface XmlListener {
  open(name: string): void;
  /** An element's text may come in several pieces. */
  text(text: string): void;
  close(): void;
  /** If present, it gets the problems of the open element's text, which then end nothing. */
  readonly badText?: (problem: string) => void;
}

/** Valid XML that saxen misreads: a comment that starts with ">", and a name that is not ASCII. */
const MISREAD = /<!---?>|<\/?[\w.:-]*[\x80-\uffff]/;
const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<(\/?)([^\s<>/]+)/g;
const DECLARATION = /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1[^<>]*>$/;

/** Only a custom type can have such a name. It goes by its number among them. */
const aliasOf = (index: number): string => `_custom.${index}`;

function mend(xml: string, customNames: readonly string[]): string {
  if (!MISREAD.test(xml)) return xml;
  return replaceEach(xml, MARKUP, ({ 0: markup, 1: slash, 2: name }) => {
    if (name === undefined) return markup.replace(/^(<!---?)>/, '$1 ');
    return customNames.includes(name) ? `<${slash}${aliasOf(customNames.indexOf(name))}` : markup;
  });
}

/** Tells `listener` of each element in turn. Throws a fault, with its place, at a syntax error. */
export function parseXml(
  text: string,
  listener: XmlListener,
  customNames: readonly string[],
): void {
  // XML reads every line break as \n.
  // Scripts often print a blank line before the declaration, where XML allows none.
  const xml = mend(replaceEach(text, /\r\n?/g, () => '\n').trimStart(), customNames);
  const aliases = new Map(customNames.map((name, index) => [aliasOf(index), name]));
  const openNames: string[] = [];
  let hasRoot = false;

  function fail(problem: string, index: number): never {
    throw parseFault(`${problem} (${placeOf(xml, index)})`);
  }
  const failOutsideRoot = (index: number): never =>
    fail(hasRoot ? 'Extra content after the root element' : 'The root element is missing', index);

  if (!xml.startsWith('<')) failOutsideRoot(0);
  const forbidden = xml.search(NOT_XML);
  const { badText } = listener;
  if (forbidden >= 0 && !badText) fail('Invalid character', forbidden);

  function addText(content: string): void {
    if (forbidden >= 0 && NOT_XML.test(content)) badText?.('Invalid character');
    listener.text(content);
  }

  new Parser()
    .on('openTag', (name, _attributes, _decode, _isEmpty, at) => {
      if (hasRoot && openNames.length === 0) failOutsideRoot(indexOf(xml, at));
      hasRoot = true;
      openNames.push(name);
      listener.open(name.startsWith('_') ? (aliases.get(name) ?? name) : name);
    })
    .on('closeTag', () => {
      openNames.pop();
      listener.close();
    })
    .on('text', (written, _decode, at) => {
      if (!written.includes('&') && !written.includes(']]>')) return addText(written);
      const failInText = (problem: string, index: number): string => {
        if (!badText) fail(problem, indexOf(xml, at) - written.length + index);
        badText(problem);
        return '';
      };
      addText(resolveReferences(written, failInText));
    })
    .on('cdata', (content, at) => {
      if (openNames.length === 0) failOutsideRoot(indexOf(xml, at));
      addText(content);
    })
    .on('question', (markup, at) => {
      if (!/^<\?(xml)?[\s?>]/.test(markup)) return;
      if (hasRoot || !DECLARATION.test(markup)) fail('Invalid XML declaration', indexOf(xml, at));
    })
    .on('attention', (markup, _decode, at) => {
      if (markup.startsWith('<!DOCTYPE')) throw parseFault('a DOCTYPE is not allowed');
      fail('"<!" starts neither a comment nor CDATA', indexOf(xml, at));
    })
    .on('warn', (_, at) => failOutsideRoot(startOfText(xml, indexOf(xml, at))))
    .on('error', ({ message }, at) => fail(...explain(message, xml, at, openNames.at(-1))))
    .parse(xml);
  if (!hasRoot) failOutsideRoot(xml.length);
}
