import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { double, i8, int, RpcFault, typed, xmlRpc } from '../../src/rpc/index.js';
import { text } from './helpers.js';

const response = (value, declaration = '') =>
  `${declaration}<methodResponse><params><param><value>${value}</value></param></params></methodResponse>`;
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const read = (value, options) => xmlRpc(options).decode(response(value)).values[0];
const write = (value, options) =>
  text(xmlRpc(options).encodeResponse(value)).match(/<param><value>([^]*)<\/value><\/param>/)[1];
const MOMENT = new Date('2024-03-09T11:05:07Z');

describe('writing', () => {
  it.each([
    [2 ** 31 - 1, '<int>2147483647</int>'],
    [2 ** 31, '<i8>2147483648</i8>'],
    [-(2n ** 63n), '<i8>-9223372036854775808</i8>'],
    [1e21, '<double>1000000000000000000000.0</double>'],
    [-1.5e-7, '<double>-0.00000015</double>'],
    [double(20), '<double>20.0</double>'],
    [i8(1), '<i8>1</i8>'],
    ['', '<string></string>'],
    ['0096', '<string>0096</string>'],
    ['<a>&]]>\r\n', '<string>&lt;a&gt;&amp;]]&gt;&#13;\n</string>'],
    [null, '<nil/>'],
    [Uint8Array.of(0, 255), '<base64>AP8=</base64>'],
    [
      { '</name>': true, skipped: undefined },
      '<struct><member><name>&lt;/name&gt;</name><value><boolean>1</boolean></value></member></struct>',
    ],
    [typed('ex:money', '1<2'), '<ex:money>1&lt;2</ex:money>'],
  ])('%o as %s', (value, xml) => {
    expect(write(value)).toBe(xml);
  });

  it.each([
    [{}, '20240309T11:05:07'],
    [{ zone: '+03:00' }, '20240309T14:05:07'],
    [{ dateFormat: 'zoned' }, '20240309T11:05:07Z'],
    [{ dateFormat: 'basic' }, '20240309T110507.000+0000'],
    [{ dateFormat: 'iso' }, '2024-03-09T11:05:07.000Z'],
  ])('a date with %j as %s, and reads it back', (options, written) => {
    const xml = write(MOMENT, options);
    expect([xml, read(xml, options)]).toEqual([
      `<dateTime.iso8601>${written}</dateTime.iso8601>`,
      MOMENT,
    ]);
  });

  it("a date in the host's zone", () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => void vi.unstubAllEnvs());
    const xml = write(MOMENT, { zone: 'local' });
    expect([xml, read(xml, { zone: 'local' })]).toEqual([
      expect.stringContaining('20240309T20:05:07'),
      MOMENT,
    ]);
  });

  it('without extensions: no i8 and no nil', () => {
    const options = { extensions: false };
    expect([write(2 ** 31, options), write(undefined, options)]).toEqual([
      '<double>2147483648.0</double>',
      '<string></string>',
    ]);
    expect(() => write([null], options)).toThrow(
      'XML-RPC cannot carry result[0]: it needs <nil>, and extensions are off',
    );
  });

  it.each([
    [NaN, '<double> cannot hold NaN'],
    [2n ** 63n, '<i8> cannot hold 9223372036854775808n'],
    [int(1.5), '<int> cannot hold 1.5'],
    ['a\0', 'XML forbids its character U+0000; send it as bytes'],
    ['\ud800', 'XML forbids its character U+D800'],
    [new Date(NaN), '<dateTime.iso8601> cannot hold this date'],
    [new Map(), 'it is an instance of Map'],
    [() => {}, 'it is a function'],
  ])('refuses %o, with its path', (value, reason) => {
    expect(() => xmlRpc().encodeCall('m', [1, { bag: [value] }])).toThrow(
      `XML-RPC cannot carry params[1].bag[0]: ${reason}`,
    );
  });

  it('refuses a type name that is markup', () => {
    expect(() => typed('a><b', '')).toThrow('type must be an XML element name, got "a><b"');
  });

  it('mends the text of a fault rather than lose it', () => {
    const codec = xmlRpc();
    expect(codec.decode(codec.encodeFault({ code: 'odd', message: 'a\0b' })).fault).toMatchObject({
      code: -32000,
      message: 'a\ufffdb',
    });
  });
});

describe('reading', () => {
  it.each([
    ['  untyped\n', '  untyped\n'],
    ['', ''],
    ['<string/>', ''],
    ['<i4>007</i4>', 7],
    ['<int> +7 </int>', 7],
    ['<i4>9007199254740993</i4>', 9007199254740993n],
    ['<i8>5</i8>', 5],
    ['<double>1.5e-25</double>', 1.5e-25],
    ['<double>-inf</double>', -Infinity],
    ['<float>.5</float>', 0.5],
    ['<base64>AAEC\r\n AwQ=\n</base64>', Uint8Array.of(0, 1, 2, 3, 4)],
    ['<dateTime.iso8601>20240309T140507.000+0300</dateTime.iso8601>', MOMENT],
    ['<dateTime.iso8601>2024-03-09T06:05:07-05:00</dateTime.iso8601>', MOMENT],
    ['<array><data/></array>', []],
    ['<struct/>', {}],
    ['<ex:nil/>', null],
  ])('%j', (xml, value) => {
    expect(read(xml)).toEqual(value);
  });

  it.each([
    ['<int>1.5</int>', '/methodResponse/params/param/value/int cannot hold "1.5"'],
    ['<int></int>', 'int cannot hold ""'],
    ['<double>1,5</double>', 'cannot hold "1,5"'],
    ['<boolean>2</boolean>', 'cannot hold "2"'],
    ['<base64>!</base64>', 'cannot hold "!"'],
    ['<dateTime.iso8601>20240230T00:00:00</dateTime.iso8601>', 'cannot hold "20240230T00:00:00"'],
    [
      '<array><data><value/><value><constructor/></value></data></array>',
      '/data/value[2]/constructor is an unknown type',
    ],
    ['<int>1</int><int>2</int>', 'must hold one value'],
    ['1<int>2</int>', 'has stray text'],
    ['<struct><member><name>a</name></member></struct>', 'must hold a <name> and a <value>'],
    ['\n<struct><member><name>a&b</name>', /^Parse error: .* \(line 2, column 27\)$/],
  ])('refuses %j, and says where', (xml, message) => {
    expect(() => read(xml)).toThrow(message);
  });

  it('refuses a DOCTYPE, but not text that looks like one', () => {
    expect(() => xmlRpc().decode(response('&a;', '<!DOCTYPE r [<!ENTITY a "b">]>'))).toThrow(
      'a DOCTYPE is not allowed',
    );
    expect(read('<![CDATA[<!DOCTYPE html>]]><!-- <!DOCTYPE x> -->')).toBe('<!DOCTYPE html>');
  });

  it.each([
    ['<i4>0</i4>', 0],
    ['<string>12</string>', 12],
    ['E_BAD', 'E_BAD'],
  ])('a fault with the code %s', (xml, code) => {
    const members = `<member><name>faultCode</name><value>${xml}</value></member><member><value>no</value><name>faultString</name></member>`;
    const { fault } = xmlRpc({ wrappers: true }).decode(
      `<methodResponse><fault><value><struct>${members}</struct></value></fault></methodResponse>`,
    );
    expect(fault).toStrictEqual(new RpcFault(code, 'no'));
  });

  it('to wrappers, which write back the same types', () => {
    const xml =
      '<array><data><value><double>2.0</double></value><value><i4>2</i4></value></data></array>';
    const value = read(xml, { wrappers: true });
    expect([value, write(value)]).toStrictEqual([[double(2), typed('i4', 2)], xml]);
  });
});

it('carries registered types and classes', () => {
  class Point {
    x = 1;
  }
  const options = {
    types: { url: (href) => new URL(href) },
    classes: [
      [URL, (url) => typed('url', url.href)],
      [Point, ({ x }) => ({ x })],
    ],
  };
  const url = new URL('app://shop/?a=1&b=2');
  expect(read(write([url, new Point()], options), options)).toStrictEqual([url, { x: 1 }]);
  expect(() => read('<url>?</url>', options)).toThrow('/url cannot be read: Invalid URL');
});

describe('encodings', () => {
  it.each([
    ['ISO-8859-1', 'é\x80€', '\xe9&#128;&#8364;'],
    ['KOI8-R', 'Мир é😀', '\xed\xc9\xd2 &#233;&#128512;'],
    ['windows-1251', 'Мир€', '\xcc\xe8\xf0\x88'],
    ['windows-1252', '€\x81', '\x80&#129;'],
    ['us-ascii', 'é', '&#233;'],
  ])('writes and reads %s', (encoding, value, bytes) => {
    const encoded = xmlRpc({ encoding }).encodeResponse(value);
    expect(Buffer.from(encoded).toString('latin1')).toContain(`<string>${bytes}</string>`);
    expect(xmlRpc().decode(encoded).values).toEqual([value]);
  });

  it.each([
    [
      'ISO-8859-1 as itself, not as windows-1252',
      Buffer.from(response('\x80', declaring('iso-8859-1')), 'latin1'),
      '\x80',
    ],
    ['UTF-8 that is labelled us-ascii', Buffer.from(response('Мир', declaring('us-ascii'))), 'Мир'],
    [
      "the header's charset, when nothing is declared",
      Buffer.from(response('\xed'), 'latin1'),
      'М',
    ],
  ])('reads %s', (_, bytes, value) => {
    expect(xmlRpc().decode(bytes, { charset: 'koi8-r' }).values).toEqual([value]);
  });

  it.each([
    'us-ascii',
    'koi8-r',
    'koi8-u',
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((page) => `windows-125${page}`),
  ])('reads back the %s that it writes', (encoding) => {
    const codec = xmlRpc({ encoding });
    const values = ['éȘț€ Мир ψ ש 😀'];
    expect(codec.decode(codec.encodeCall('m', values), { charset: encoding }).values).toEqual(
      values,
    );
  });

  it('refuses what it would have to guess at', () => {
    expect(() => xmlRpc().decode(Buffer.from(response('\xe9'), 'latin1'))).toThrow(
      'bytes that are not valid "utf-8"',
    );
    expect(() => xmlRpc().decode(Buffer.from(response('', declaring('ebcdic'))))).toThrow(
      'an unknown encoding, "ebcdic"',
    );
    expect(() => xmlRpc({ encoding: 'shift_jis' })).toThrow('encoding must be utf-8');
  });
});

describe('gives the same result as a clean message with', () => {
  const params = [{ name: 'Мир\n😀', list: [1, MOMENT] }];
  const clean = text(xmlRpc().encodeCall('game.save', params));
  const utf16 = Buffer.from(`\ufeff${clean.replace('utf-8', 'UTF-16')}`, 'utf16le');

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ['a byte-order mark in text', `\ufeff${clean}`],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['UTF-16 and no mark', utf16.subarray(2)],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['a blank first line', `\n${clean}`],
    ['indentation', clean.replaceAll('><', '>\n\t<')],
    ['comments', clean.replaceAll('><', '><!-- <array> --><').replace('Ми', 'М<!-- -->и')],
    ['CDATA', clean.replace('Мир', 'М<![CDATA[и]]>р')],
    ['an ArrayBuffer', new TextEncoder().encode(clean).buffer],
  ])('%s', (_, input) => {
    expect(xmlRpc().decode(input)).toEqual({
      kind: 'call',
      method: 'game.save',
      values: params,
      id: null,
    });
  });
});
