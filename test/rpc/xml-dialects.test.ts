import { expect, it } from 'vitest';
import { RpcFault, xmlRpc } from '../../src/rpc/index.js';

const response = (value) =>
  `<methodResponse><params><param><value>${value}</value></param></params></methodResponse>`;
const read = (value, options) => xmlRpc(options).decode(response(value)).values[0];
const member = (name, value) => `<member><name>${name}</name><value>${value}</value></member>`;
const DIGITS = '1234567890'.repeat(20);

it.each([
  ['dateTime.iso8601', '00000000T00:00:00Z', null],
  ['dateTime.iso8601', '0000-00-00 00:00:00', null],
  ['dateTime.iso8601', ' ', null],
  ['i1', '-12', -12],
  ['ex:i2', '300', 300],
  ['ex:float', '0.5', 0.5],
  ['biginteger', '12', 12],
  ['ex:biginteger', DIGITS, BigInt(DIGITS)],
  ['bigdecimal', '0.10', '0.10'],
  ['ex:bigdecimal', `-${DIGITS}.5E+3`, `-${DIGITS}.5E+3`],
  ['ex:dateTime', '2024-03-09T14:05:07.250+03:00', new Date('2024-03-09T11:05:07.250Z')],
  ['ex:serializable', 'rO0=', Uint8Array.of(0xac, 0xed)],
  ['apache:i8', '7', 7],
])('reads <%s>%s, also after writing its wrapper back', (type, text, value) => {
  const xml = `<${type}>${text}</${type}>`;
  const again = xmlRpc().encodeResponse(read(xml, { wrappers: true }));
  expect([read(xml), xmlRpc().decode(again).values[0]]).toEqual([value, value]);
});

it.each([
  ['bigdecimal', '1,5'],
  ['biginteger', '1.5'],
  ['dateTime.iso8601', '20240000T00:00:00'],
])('refuses <%s>%s', (type, text) => {
  expect(() => read(`<${type}>${text}</${type}>`)).toThrow(`cannot hold "${text}"`);
});

it('leaves such a type to the reader that a program gave it', () => {
  expect(read('<bigdecimal>0.10</bigdecimal>', { types: { bigdecimal: Number } })).toBe(0.1);
});

it.each([
  [member('faultCode', '<int/>') + member('faultString', 'no'), 'unknown', 'no'],
  [member('faultCode', '<int>4</int>') + member('faultString', '<nil/>'), 4, ''],
  [member('faultCode', '') + member('faultString', '<string/>'), '', ''],
  [member('faultString', 'no') + member('line', '<int/>'), 'unknown', 'no'],
  ['', 'unknown', ''],
])('reads a fault of the members %j', (members, code, message) => {
  const xml = `<methodResponse><fault><value><struct>${members}</struct></value></fault></methodResponse>`;
  expect(xmlRpc().decode(xml).fault).toStrictEqual(new RpcFault(code, message));
});
