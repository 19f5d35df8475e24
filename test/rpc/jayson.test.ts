import jayson from 'jayson/promise/index.js';
import { describe, expect, it } from 'vitest';
import { RpcClient } from '../../src/rpc/index.js';
import { listen } from '../support/servers.js';
import { requireLogin, setUpServer } from './helpers.js';

const TEXT = 'café Мир <&>';
const REFUSAL = 'Мир <refused> & ]]>';

const settled = (outcomes) => outcomes.map(({ value, reason }) => reason?.code ?? value);

describe('jayson', () => {
  const values = [42, -0.1, true, '0096', `${TEXT} 😀`, null, [], { ключ: [1] }];

  it('serves calls, named parameters, faults, notifications and batches', async () => {
    const heard = [];
    const peer = new jayson.Server({
      echo: async (params) => params,
      record: async ([value]) => heard.push(value),
      refuse: () => Promise.reject(peer.error(7, 'refused', { item: 3 })),
    });
    const [handler] = peer.http().listeners('request');
    const client = new RpcClient({ url: (await listen(handler)).url });
    expect([await client.call('echo', values), await client.call('echo', { a: 1 })]).toEqual([
      values,
      { a: 1 },
    ]);
    await expect(client.call('refuse')).rejects.toMatchObject({
      code: 7,
      message: 'refused',
      data: { item: 3 },
    });
    await client.notify('record', ['alone']);
    const outcomes = await client.batch([
      { method: 'echo', params: [1] },
      { method: 'record', params: ['batched'], notify: true },
      { method: 'missing' },
    ]);
    expect([settled(outcomes), heard]).toEqual([
      [[1], undefined, -32601],
      ['alone', 'batched'],
    ]);
  });

  it('calls us, logged in', async () => {
    const { port, calls } = await setUpServer({ before: requireLogin });
    const client = jayson.Client.http({ host: '127.0.0.1', port, auth: 'hero:pä:ss' });
    expect((await client.request('echo', [values])).result).toEqual(values);
    expect((await client.request('refuse', [])).error).toEqual({
      code: 7,
      message: REFUSAL,
      data: { item: 3 },
    });
    await client.request('record', ['heard'], null);
    const batch = [
      client.request('math.sum', [2, 3], undefined, false),
      client.request('system.methodHelp', ['math.sum'], undefined, false),
    ];
    expect([(await client.request(batch)).map(({ result }) => result), calls]).toEqual([
      [5, 'Adds.'],
      ['heard'],
    ]);
  });
});
