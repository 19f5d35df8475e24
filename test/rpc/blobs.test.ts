import { once } from 'node:events';
import { appendFileSync, openAsBlob, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { nodeTransport } from '../../src/node/index.js';
import { createOutbox, httpTransport, RpcClient, typed, xmlRpc } from '../../src/rpc/index.js';
import { temporaryFolder } from '../support/processes.js';
import { listen } from '../support/servers.js';
import { setUpServer } from './helpers.js';

const bytesOf = (length) => new Uint8Array(length).map((_, index) => index % 251);
const blobOf = (length) => new Blob([bytesOf(length)]);

function wrappedNodeTransport() {
  const inner = nodeTransport();
  return Object.assign((request) => inner({ ...request, body: request.body.slice() }), inner);
}

describe.each([
  ['httpTransport', httpTransport],
  ['nodeTransport', nodeTransport],
  ["a program's wrapper of nodeTransport", wrappedNodeTransport],
])('a Blob on %s', (_, create) => {
  const setUp = async (options) => {
    const context = await setUpServer();
    return {
      ...context,
      rpc: context.client({ codec: xmlRpc(), transport: create(), ...options }),
    };
  };

  it.each([0, 1, 2, 3, 400_001])('of %d bytes arrives whole, with its length', async (size) => {
    const { rpc, requests } = await setUp();
    const echoed = await rpc.call('echo', [blobOf(size)]);
    const { length } = xmlRpc().encodeCall('echo', [bytesOf(size)]);
    expect([Buffer.compare(echoed, bytesOf(size)), requests[0]['content-length']]).toEqual([
      0,
      String(length),
    ]);
  });

  it.each([{}, { encoding: 'koi8-r' }, { compress: true, compressThreshold: 0 }, { batch: true }])(
    'keeps its place among other values, with %j',
    async (options) => {
      const { rpc } = await setUp(options);
      const sent = {
        a: blobOf(4),
        name: 'Мир',
        b: [new File([bytesOf(5)], 'b'), typed('base64', blobOf(6))],
      };
      expect(await rpc.call('echo', [sent])).toEqual({
        a: bytesOf(4),
        name: 'Мир',
        b: [bytesOf(5), bytesOf(6)],
      });
    },
  );

  it('keeps to its call in a batch', async () => {
    const { rpc, requests } = await setUp({ batch: true });
    const echoed = await Promise.all(
      [blobOf(1), 'none', blobOf(2)].map((value) => rpc.call('echo', [value])),
    );
    expect([echoed, requests.length]).toEqual([[bytesOf(1), 'none', bytesOf(2)], 1]);
  });

  it('fails its call if its file has changed', async () => {
    const { rpc, calls } = await setUp();
    const path = join(temporaryFolder(), 'replay');
    writeFileSync(path, 'before');
    const blob = await openAsBlob(path);
    appendFileSync(path, ' and after');
    await expect(rpc.call('record', [blob])).rejects.toThrow('A Blob cannot be read');
    expect(calls).toEqual([]);
  });
});

describe('a streamed upload', () => {
  const upload = (url, options) =>
    new RpcClient({ url, codec: xmlRpc(), transport: nodeTransport() }).call(
      'm',
      [new Blob([new Uint8Array(2 ** 25)])],
      options,
    );

  it('ends with the answer of a server that refuses it early', async () => {
    const { url } = await setUpServer({ maxBodySize: 1000 });
    await expect(upload(url)).rejects.toMatchObject({ status: 413 });
  });

  it('is given up when its signal aborts', async () => {
    const controller = new AbortController();
    let failure;
    const { url } = await listen((request) => {
      failure = once(request.resume(), 'error');
      controller.abort('enough');
    });
    await expect(upload(url, { signal: controller.signal })).rejects.toBe('enough');
    expect(await failure).toMatchObject([{ code: 'ECONNRESET' }]);
  });
});

it('refuses a Blob where it cannot be sent, with its path', async () => {
  const transport = () => expect.unreachable();
  const outbox = createOutbox(new RpcClient({ transport, codec: xmlRpc() }));
  const reason = "params[0]: it is an instance of Blob, which only a client's own call can send";
  expect(() => xmlRpc().encodeCall('m', [blobOf(1)])).toThrow(reason);
  expect(() => outbox.call('m', [blobOf(1)])).toThrow(reason);
  await expect(new RpcClient({ transport }).call('m', [blobOf(1)])).rejects.toThrow(
    'JSON-RPC cannot carry params[0]',
  );
  await outbox.stop();
});
