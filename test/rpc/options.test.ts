import { beforeEach, expect, it, vi } from 'vitest';
import { nodeTransport } from '../../src/node/index.js';
import {
  createOutbox,
  httpTransport,
  jsonRpc,
  RpcClient,
  RpcServer,
  xmlRpc,
} from '../../src/rpc/index.js';
import { answering, CODECS, LOGIN, setUpServer } from './helpers.js';

let warnings;
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((warning) => warnings.push(warning));
});

const transport = answering({ result: 1, id: null });
const client = () => new RpcClient({ transport });

it.each([
  ['RpcClient', 'useragent', 'Did you mean "userAgent"?', (options) => new RpcClient(options)],
  ['client.call', 'timeOut', '"timeout"', (options) => client().call('m', [], options)],
  ['client.notify', 'compress', 'It takes url', (options) => client().notify('m', [], options)],
  ['client.batch', 'onfault', '"onFault"', (options) => client().batch([], options)],
  [
    'a call in client.batch',
    'args',
    'params',
    (call) => client().batch([{ method: 'm', ...call }]),
  ],
  ['RpcServer', 'CORS', '"cors"', (options) => new RpcServer(options)],
  [
    'server.add',
    'signature',
    'signatures',
    (options) => new RpcServer().add('m', () => {}, options),
  ],
  ['xmlRpc', 'dateformat', '"dateFormat"', xmlRpc],
  ['jsonRpc', 'wrappers', 'It takes no options', jsonRpc],
  ['codec.encodeCall', 'ID', '"id"', (options) => jsonRpc().encodeCall('m', [], options)],
  ['codec.encodeResponse', 'charset', 'encoding', (options) => xmlRpc().encodeResponse(1, options)],
  ['codec.encodeFault', 'ID', '"id"', (options) => jsonRpc().encodeFault({ code: 1 }, options)],
  ['codec.decode', 'encoding', 'charset', (options) => jsonRpc().decode('{"result":1}', options)],
  ['httpTransport', 'signal', 'fetch', httpTransport],
  ['nodeTransport', 'method', 'http.request', nodeTransport],
  ['createOutbox', 'batchsize', '"batchSize"', (options) => createOutbox(client(), options).stop()],
  ['createOutbox', 'concurrency', 'batchSize', (options) => createOutbox(client(), options).stop()],
  [
    'RpcClient without compress',
    'compressThreshold',
    'compress',
    (options) => new RpcClient(options),
  ],
  [
    'RpcServer without compress',
    'compressThreshold',
    'compress',
    (options) => new RpcServer(options),
  ],
  [
    'RpcClient with a transport',
    'cookies',
    'It takes',
    () => new RpcClient({ transport, cookies: true }),
  ],
  [
    'RpcServer without system methods',
    'identity',
    'It takes',
    () => new RpcServer({ system: false, identity: 'a' }),
  ],
  [
    'createOutbox with onError',
    'retryIf',
    'It takes',
    () => createOutbox(client(), { onError() {}, retryIf() {} }).stop(),
  ],
])('%s warns once of the option %s', async (caller, key, advice, use) => {
  await use({ [key]: 1 });
  await use({ [key]: 1 });
  expect(warnings).toEqual([expect.stringContaining(`${caller} ignores the option "${key}"`)]);
  expect(warnings[0]).toContain(advice);
});

it.each(CODECS)('warns of nothing that is used or passed on, in %s', async (_, create) => {
  const limits = { maxBodySize: 10_000, maxDepth: 5, maxBatch: 5 };
  const compression = { compress: true, compressThreshold: 1 };
  const { url, server } = await setUpServer({ ...limits, ...compression, identity: 'a' });
  const call = { url, headers: {}, auth: LOGIN, timeout: 9000, encoding: 'utf-8', onFault() {} };
  for (const transport of [
    httpTransport({ cf: {} }),
    nodeTransport({ rejectUnauthorized: true }),
  ]) {
    const rpc = new RpcClient({ ...limits, ...compression, ...call, codec: create(), transport });
    await rpc.call('refuse', [], call);
    const outbox = createOutbox(rpc, { batchSize: 2, retryIf() {}, timeout: 9000, name: 'a' });
    await Promise.all([outbox.call('echo').done, outbox.call('echo').done]);
    await outbox.stop();
  }
  // Hosts pass an object of their own.
  await server.fetch(new Request(url), { remoteAddr: {} });
  expect(warnings).toEqual([]);
});
