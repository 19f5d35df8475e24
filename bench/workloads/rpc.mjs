import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { timeForASecond } from '../harness/tools.mjs';

const require = createRequire(import.meta.url);
const rpc = () => import('../../dist/rpc/index.js');

const structs = (length) =>
  Array.from({ length }, (_, id) => ({
    id,
    name: `Hero <${id}> of Мир`,
    score: id + 0.5,
    online: id % 2 === 0,
    tags: ['a', 'b'],
  }));
const digest = (list) => `${list.length} structs, the last ${JSON.stringify(list.at(-1))}`;

const xmlCodecs = {
  async tickwork() {
    const codec = (await rpc()).xmlRpc();
    return {
      encode: (value) => codec.encodeResponse(value),
      decode: (bytes) => codec.decode(bytes).values[0],
    };
  },
  xmlrpc() {
    const { serializeMethodResponse } = require('xmlrpc/lib/serializer.js');
    const Deserializer = require('xmlrpc/lib/deserializer.js');
    return {
      encode: (value) => Buffer.from(serializeMethodResponse(value)),
      decode: (bytes) =>
        new Promise((resolve, reject) => {
          const stream = Readable.from([Buffer.from(bytes)], { objectMode: false });
          new Deserializer().deserializeMethodResponse(stream, (error, value) =>
            error ? reject(error) : resolve(value),
          );
        }),
    };
  },
};

export const xmlEncode = {
  title: 'XML-RPC: encode 1,000 structs to bytes',
  contenders: xmlCodecs,
  async measure({ encode, decode }) {
    const value = structs(1000);
    return {
      time: await timeForASecond(1, () => encode(value)),
      work: digest(await decode(encode(value))),
    };
  },
};

export const xmlDecode = {
  title: 'XML-RPC: decode the same bytes',
  contenders: xmlCodecs,
  async measure({ decode }) {
    const bytes = (await rpc()).xmlRpc().encodeResponse(structs(1000));
    return {
      time: await timeForASecond(1, () => decode(bytes)),
      work: digest(await decode(bytes)),
    };
  },
};

export const messageSize = {
  title: 'A message ten times as large, by its number of structs',
  contenders: { '1,000': () => 1000, '10,000': () => 10_000 },
  async measure(length) {
    const { jsonRpc, xmlRpc } = await rpc();
    const value = structs(length);
    const figures = {};
    for (const [name, codec] of Object.entries({ XML: xmlRpc(), JSON: jsonRpc() })) {
      const bytes = codec.encodeResponse(value);
      figures[`${name} encode`] = await timeForASecond(1, () => codec.encodeResponse(value));
      figures[`${name} decode`] = await timeForASecond(1, () => codec.decode(bytes));
      if (digest(codec.decode(bytes).values[0]) !== digest(value))
        throw new Error(`${name} changed the value`);
    }
    return { ...figures, work: 'the value came back' };
  },
};

const servers = {
  async tickwork() {
    const { nodeHandler } = await import('../../dist/node/index.js');
    return createServer(nodeHandler(new (await rpc()).RpcServer().add('sum', ([a, b]) => a + b)));
  },
  jayson: () =>
    new (require('jayson').Server)({ sum: ([a, b], answer) => answer(null, a + b) }).http(),
};

const keepAlive = () => new Agent({ keepAlive: true });

const clients = {
  async tickwork(port, options) {
    const client = new (await rpc()).RpcClient({ url: `http://127.0.0.1:${port}`, ...options });
    return (params) => client.call('sum', params);
  },
  async nodeTransport(port) {
    const { nodeTransport } = await import('../../dist/node/index.js');
    return clients.tickwork(port, { transport: nodeTransport({ agent: keepAlive() }) });
  },
  jayson(port) {
    const client = require('jayson/promise').Client.http({
      host: '127.0.0.1',
      port,
      agent: keepAlive(),
    });
    return async (params) => (await client.request('sum', params)).result;
  },
};

const pair = (client, server, options) => async () => {
  const listener = (await servers[server]()).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return clients[client](listener.address().port, options);
};

async function measureCalls(sum) {
  const caller = async (first) => {
    for (let second = 0; second < 20; second++) {
      if ((await sum([first, second])) !== first + second) throw new Error('A wrong sum');
    }
  };
  const batch = () => Promise.all(Array.from({ length: 16 }, (_, first) => caller(first)));
  for (let round = 0; round < 50; round++) await batch();
  const time = await timeForASecond(320, batch);
  return { time, 'calls a second': 1e9 / time, work: 'every sum was right' };
}

export const calls = {
  title: 'JSON-RPC calls on loopback, 16 at a time, both ends in one process, with nodeTransport',
  contenders: { tickwork: pair('nodeTransport', 'tickwork'), jayson: pair('jayson', 'jayson') },
  measure: measureCalls,
};

export const callsOtherwise = {
  title: 'The same, in other ways',
  contenders: {
    "our server, jayson's client": pair('jayson', 'tickwork'),
    'both ours, on fetch': pair('tickwork', 'tickwork'),
    'both ours, on fetch, batch: true': pair('tickwork', 'tickwork', { batch: true }),
  },
  measure: measureCalls,
};
