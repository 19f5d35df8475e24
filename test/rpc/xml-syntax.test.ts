import { describe, expect, it } from 'vitest';
import { xmlRpc } from '../../src/rpc/index.js';

const response = (value) =>
  `<methodResponse><params><param><value>${value}</value></param></params></methodResponse>`;
const read = (value, options) => xmlRpc(options).decode(response(value)).values[0];

describe('reads', () => {
  it.each([
    ['&lt;&gt;&amp;amp;&quot;&apos;', '<>&amp;"\''],
    ['&#65;&#x1F600;&#013;', 'A😀\r'],
    ['a\rb\r\nc', 'a\nb\nc'],
    ['a<!-->b-->c<!--->d-->e<!-- <!-->f', 'acef'],
    ['<![CDATA[<!--> &amp; <é>]]>', '<!--> &amp; <é>'],
    ['a<?note <b> ?>c', 'ac'],
    ['<string xml:lang="a>b" é=\'/\' >c</string >', 'c'],
    [
      '<struct><member><name>4294967294</name><value/></member><member><name>7</name><value/></member></struct>',
      { 7: '', 4294967294: '' },
    ],
  ])('%j', (xml, value) => {
    expect(read(xml)).toEqual(value);
  });

  it('a custom type whose name is not ASCII', () => {
    expect(read('<größe>12</größe>', { types: { größe: Number } })).toBe(12);
  });

  it('a long text with many references', () => {
    expect(read('a&lt;'.repeat(10_000))).toBe('a<'.repeat(10_000));
  });
});

it.each([
  [response('\n&nbsp;'), 'Unknown entity "&nbsp;" (line 2, column 1)'],
  [response('\n&AMP;'), 'Unknown entity "&AMP;" (line 2, column 1)'],
  [response('\n&#0;'), 'Invalid character reference (line 2, column 5)'],
  [response('\n&#xD800;'), 'Invalid character reference (line 2, column 9)'],
  [response('\n&#x110000;'), 'Invalid character reference (line 2, column 11)'],
  [response('\na\x01'), 'Invalid character (line 2, column 2)'],
  [response('\na]]>'), 'Text may not contain "]]>" (line 2, column 2)'],
  [response('\na < b'), 'Missing end tag for element value (line 2, column 3)'],
  [response('\n<int>1</i4>'), 'Missing end tag for element int (line 2, column 7)'],
  [response('\n<in&t>'), 'Malformed tag of element in (line 2, column 4)'],
  [response('\n<!-- a'), 'Unclosed comment (line 2, column 5)'],
  [response('\n<![CDATA[a'), 'Unclosed CDATA section (line 2, column 10)'],
  [response('\n<!ENTITY a>'), '"<!" starts neither a comment nor CDATA (line 2, column 1)'],
  ['<methodResponse>\n<params>', 'Missing end tag for element params (line 2, column 9)'],
  [`${response('')}\n<a/>`, 'Extra content after the root element (line 2, column 1)'],
  [`${response('')}\n Done`, 'Extra content after the root element (line 2, column 2)'],
  [`Notice: ${response('')}`, 'The root element is missing (line 1, column 1)'],
  ['<!-- -->', 'The root element is missing (line 1, column 9)'],
  ['', 'The root element is missing (line 1, column 1)'],
  [`<?xml?>${response('')}`, 'Invalid XML declaration (line 1, column 1)'],
])('refuses %j as bad XML', (xml, message) => {
  expect(() => xmlRpc().decode(xml)).toThrow(`Parse error: ${message}`);
});

it.each([
  ['<html/>', '/html is no XML-RPC message'],
  ['<methodCall/>', '/methodCall must hold a <methodName>, then <params>'],
  ['<methodCall><params/></methodCall>', '/methodCall/params is where <methodName> should be'],
  [
    response('<array><data><value><a/></value><value/></data></array>'),
    '/data/value[1]/a is an unknown type',
  ],
  [response('<array><data><value/><a/></data></array>'), '/data/a is where <value> should be'],
  [response('<array><a/><data/></array>'), '/value/array must hold one <data>'],
  [response('<string><b/></string>'), '/string/b is not allowed here'],
  [
    response('<struct><member><name/><name/></member></struct>'),
    '/name[2] is where <value> should be',
  ],
])('refuses %j as bad XML-RPC', (xml, message) => {
  expect(() => xmlRpc().decode(xml)).toThrow(message);
});
