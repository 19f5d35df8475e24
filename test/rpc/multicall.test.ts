import { beforeEach, describe, expect, it, vi } from 'vitest';
import { createOutbox, RpcClient, RpcFault, xmlRpc } from '../../src/rpc/index.js';
import { answering, CODECS, nested, setUpServer, text } from './helpers.js';

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});

const TWO = [{ method: 'a' }, { method: 'b' }];
const outcomesOf = async (client, options) =>
  (await client.batch(TWO, options)).map(({ value, reason }) => reason?.message ?? value);

/** A client whose server gives these lists in turn. */
function connect(lists, headers, options) {
  const transport = (request) =>
    answering(text(xmlRpc().encodeResponse(lists.shift())), 200, headers)(request);
  return new RpcClient({ codec: xmlRpc(options), transport });
}

describe("multicall: 'auto', given only lists of one item,", () => {
  const DOUBTFUL = [[1], [2]];

  it('unwraps them, and warns once', async () => {
    const client = connect([DOUBTFUL, DOUBTFUL]);
    expect([...(await outcomesOf(client)), ...(await outcomesOf(client))]).toEqual([1, 2, 1, 2]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("multicall: 'wrapped'")]]);
  });

  it('keeps them if that server has shown itself to be flat', async () => {
    const client = connect([['a', [1]], DOUBTFUL, DOUBTFUL]);
    await outcomesOf(client);
    expect([await outcomesOf(client), warn.mock.calls]).toEqual([DOUBTFUL, []]);
    expect(await outcomesOf(client, { url: '/another' })).toEqual([1, 2]);
  });

  it('learns nothing from an empty list, which a wrapping server may send', async () => {
    const client = connect([[[], [1]], DOUBTFUL]);
    await outcomesOf(client);
    expect(await outcomesOf(client)).toEqual([1, 2]);
  });

  it.each([
    ['Medusa/1.12', DOUBTFUL],
    ['BaseHTTP/0.6 Python/3.11.2', [1, 2]],
  ])('knows the server %s', async (server, expected) => {
    expect([await outcomesOf(connect([DOUBTFUL], { server })), warn.mock.calls]).toEqual([
      expected,
      [],
    ]);
  });

  it('knows our own server', async () => {
    const { client } = await setUpServer();
    const [{ value }] = await client({ codec: xmlRpc() }).batch([
      { method: 'echo', params: [[1]] },
    ]);
    expect([value, warn.mock.calls]).toEqual([[1], []]);
  });
});

it("with multicall: 'wrapped', warns of nothing and fails a result that is bare", async () => {
  const client = connect([[[1], 2]], {}, { multicall: 'wrapped' });
  expect([await outcomesOf(client), warn.mock.calls]).toEqual([
    [1, expect.stringContaining('not wrapped')],
    [],
  ]);
});

it.each([
  ['<int>two</int>', 'int cannot hold "two"'],
  ['<string>\x1b[31mred</string>', 'string has bad text: Invalid character'],
  ['\0', 'Invalid character'],
  ['<![CDATA[\x07]]>', 'Invalid character'],
  ['<struct><member><name>\uffff</name><value/></member></struct>', 'Invalid character'],
  ['&#27;', 'Invalid character reference'],
  ['a & b', 'Write "&" as "&amp;"'],
  ['&nbsp;', 'Unknown entity'],
])('fails only the call whose result is %j, and an outbox sends none again', async (bad, why) => {
  const answer = text(xmlRpc().encodeResponse([[1], [2], [3]])).replace('<int>2</int>', bad);
  const transport = vi.fn(answering(answer));
  const outbox = createOutbox(new RpcClient({ codec: xmlRpc(), transport }), { budget: 1000 });
  outbox.on('failed', () => {});
  const ends = [1, 2, 3].map(() => outbox.call('m').done.catch(({ message }) => message));
  expect(await Promise.all(ends)).toEqual([1, expect.stringContaining(why), 3]);
  expect(transport).toHaveBeenCalledOnce();
});

it('our server keeps a control character in a result or a fault from the other calls', async () => {
  const { client, server } = await setUpServer();
  server.add({ red: () => '\x1b[31m', angry: () => Promise.reject(new RpcFault(7, '\x1b[31m')) });
  const calls = [{ method: 'red' }, { method: 'angry' }, { method: 'echo', params: [3] }];
  expect(await client({ codec: xmlRpc() }).batch(calls)).toMatchObject([
    { reason: { code: -32603 } },
    { reason: { code: 7, message: '\ufffd[31m' } },
    { value: 3 },
  ]);
});

it.each(CODECS)('carries exactly maxDepth levels in a %s batch, both ways', async (_, create) => {
  const { client, server } = await setUpServer();
  server.add('deeper', () => nested(101));
  const outcomes = await client({ codec: create() }).batch([
    { method: 'echo', params: [nested(100)] },
    { method: 'deeper' },
  ]);
  expect(outcomes).toMatchObject([{ value: nested(100) }, { reason: { code: -32603 } }]);
  const loose = client({ codec: create(), maxDepth: 200 });
  await expect(loose.batch([{ method: 'echo', params: [nested(101)] }])).rejects.toThrow(
    'maxDepth',
  );
});
