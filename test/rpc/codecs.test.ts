import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { double, jsonRpc, RpcClient, RpcFault, xmlRpc } from '../../src/rpc/index.js';
import { CODECS, nested, text } from './helpers.js';

const anyText = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom(...'<>&"\'\\]\r\n\t ;#') }),
);
const key = fc.oneof(fc.constantFrom('__proto__', 'constructor', 'toJSON', ''), anyText);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const common = [fc.constant(null), fc.boolean(), fc.maxSafeInteger(), fc.integer(), anyText];
const values = {
  'JSON-RPC': fc.anything({
    key,
    values: [...common, finite.filter((value) => !Object.is(value, -0))],
  }),
  'XML-RPC': fc.anything({
    key,
    values: [
      ...common,
      finite,
      fc.uint8Array(),
      fc.bigInt({ min: 2n ** 53n, max: 2n ** 63n - 1n }),
      fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
    ],
  }),
};

describe.each(CODECS)('%s', (protocol, create) => {
  const codec = create({ dateFormat: 'basic' });

  it('reads back the calls, results and faults that it writes', () => {
    const encoding =
      protocol === 'XML-RPC'
        ? fc.constantFrom('utf-8', 'iso-8859-1', 'koi8-r', 'windows-1250')
        : fc.constant(undefined);
    const property = fc.property(
      fc.array(values[protocol], { maxLength: 3 }),
      fc.integer(),
      anyText,
      encoding,
      (params, code, message, encoding) => {
        const call = codec.decode(codec.encodeCall('a.b<&>', params, { encoding }));
        expect([call.kind, call.method, call.values]).toEqual(['call', 'a.b<&>', params]);
        expect(codec.decode(codec.encodeResponse(params, { encoding })).values).toEqual([params]);
        expect(
          codec.decode(codec.encodeFault({ code, message }, { encoding })).fault,
        ).toStrictEqual(new RpcFault(code, message));
      },
    );
    fc.assert(property, { seed: 6, numRuns: 500 });
  });

  it('meets a mutated message with a value or a fault, and nothing else', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 2 }),
      fc
        .constantFrom(
          '<value>',
          '</struct>',
          '<nil/>',
          '&#0;',
          '<![CDATA[',
          '[',
          '}',
          '"',
          'null',
          ',',
        )
        .map((part) => Buffer.from(part)),
    );
    const edit = fc.record({ at: fc.nat(), remove: fc.nat(12), insert: piece });
    const outcomes = { read: 0, refused: 0 };
    const property = fc.property(
      values[protocol],
      fc.nat(2),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (value, kind, edits) => {
        let bytes = [
          codec.encodeCall('m', [value]),
          codec.encodeResponse(value),
          codec.encodeFault({ code: 1, message: 'no' }),
        ][kind];
        for (const { at, remove, insert } of edits) {
          const start = at % (bytes.length + 1);
          bytes = Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
        }
        try {
          codec.decode(bytes);
          outcomes.read++;
        } catch (error) {
          expect(error).toBeInstanceOf(RpcFault);
          expect(error.message).toMatch(/^(Parse error|Invalid Request): /);
          outcomes.refused++;
        }
      },
    );
    fc.assert(property, { seed: 7, numRuns: 4000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(10);
  });

  it('takes __proto__ as plain data', () => {
    const [value] = codec.decode(
      codec.encodeResponse(JSON.parse('{"__proto__":{"admin":true}}')),
    ).values;
    expect([Object.keys(value), value.admin, Object.getPrototypeOf(value)]).toEqual([
      ['__proto__'],
      undefined,
      Object.prototype,
    ]);
  });

  it('allows exactly maxDepth levels, in both directions', () => {
    const loose = { maxDepth: 200 };
    for (const encode of [
      (value, options) => codec.encodeCall('m', [value], options),
      codec.encodeResponse,
    ]) {
      expect(codec.decode(encode(nested(100))).values).toEqual([nested(100)]);
      expect(() => encode(nested(101))).toThrow('nested deeper than maxDepth, 100');
      expect(() => codec.decode(encode(nested(101), loose))).toThrow(
        'nested deeper than maxDepth, 100',
      );
    }
    expect(codec.decode(codec.encodeResponse('[{<array>'.repeat(200))).kind).toBe('response');
  });

  it('refuses a cycle, bad params and a body past the limit', () => {
    const cyclic = { bag: [] };
    cyclic.bag.push(cyclic);
    expect(() => codec.encodeResponse(cyclic)).toThrow(
      `${protocol} cannot carry result.bag[0]: it is cyclic`,
    );
    expect(() => codec.encodeCall('m', 'text')).toThrow(
      'params must be an array or a plain object, got "text"',
    );
    expect(() => codec.decode(codec.encodeResponse(1), { maxBodySize: 10 })).toThrow(
      'larger than maxBodySize, 10 bytes',
    );
  });
});

it.each([
  [NaN, 'it is NaN'],
  [1n, 'it is a bigint'],
  [Buffer.from('a'), 'it is an instance of Buffer'],
  [new Set(), 'it is an instance of Set'],
  [new Date(NaN), 'it is an invalid date'],
  [Symbol(), 'it is a symbol'],
])('JSON-RPC refuses %o, with its path', (value, reason) => {
  expect(() => jsonRpc().encodeCall('m', { bag: [value] })).toThrow(
    `JSON-RPC cannot carry params.bag[0]: ${reason}`,
  );
});

it('JSON-RPC honours toJSON, and answers null for nothing', () => {
  expect(text(jsonRpc().encodeResponse([new Date(0), double(2)]))).toContain(
    '["1970-01-01T00:00:00.000Z",2]',
  );
  expect(text(jsonRpc().encodeResponse(undefined, { id: 0 }))).toBe(
    '{"jsonrpc":"2.0","result":null,"id":0}',
  );
});

it('XML-RPC sends named parameters as one struct', () => {
  expect(xmlRpc().decode(xmlRpc().encodeCall('m', { a: 1 })).values).toEqual([{ a: 1 }]);
});

describe.each(CODECS)('maxContainers in %s', (protocol, create) => {
  it('allows exactly that many arrays and objects', () => {
    const codec = create();
    const message = codec.encodeResponse([[], {}, '[{<array>']);
    // A JSON-RPC message is an object itself.
    const maxContainers = protocol === 'JSON-RPC' ? 4 : 3;
    expect(codec.decode(message, { maxContainers }).kind).toBe('response');
    expect(() => codec.decode(message, { maxContainers: maxContainers - 1 })).toThrow(
      `more arrays and objects than maxContainers, ${maxContainers - 1}`,
    );
  });
});

it.each([
  [1000, 2 ** 21],
  [2 ** 26, 2 ** 23],
  [Infinity, Infinity],
])('with a maxBodySize of %d, maxContainers defaults to %d', (maxBodySize, maxContainers) => {
  expect(new RpcClient({ maxBodySize }).limits.maxContainers).toBe(maxContainers);
});
