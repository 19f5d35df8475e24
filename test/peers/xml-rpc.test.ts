import { randomBytes } from 'node:crypto';
import { openAsBlob, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { nodeTransport } from '../../src/node/index.js';
import { createOutbox, double, i8, RpcClient, xmlRpc } from '../../src/rpc/index.js';
import { temporaryFolder } from '../support/processes.js';
import { LOGIN, requireLogin, setUpServer } from '../rpc/helpers.js';
import { describePeer } from './peers.js';

const ENCODINGS = ['utf-8', 'koi8-r', 'iso-8859-1'];
const MOMENT = new Date('2024-03-09T11:05:07Z');
const BYTES = new Uint8Array(6000).map((_, index) => (index % 2) * 255);
const TEXT = 'café Мир <&>';
const REFUSAL = 'Мир <refused> & ]]>';

const settled = (outcomes) => outcomes.map(({ value, reason }) => reason?.code ?? value);
const xmlServer = (codecOptions, options) =>
  setUpServer({ codecs: [xmlRpc(codecOptions)], compress: true, before: requireLogin, ...options });

describePeer('Python', ({ startServer, runClient }) => {
  it.each(ENCODINGS)('serves every type in %s, compressed', async (encoding) => {
    const client = new RpcClient({
      url: await startServer(encoding),
      codec: xmlRpc({ encoding }),
      compress: 'gzip',
    });
    const values = [
      42,
      1e21,
      1.5e-25,
      false,
      '0096',
      '',
      `${TEXT} 😀`,
      null,
      BYTES,
      MOMENT,
      [],
      { ключ: [1] },
    ];
    expect(await client.call('echo', [values])).toEqual(values);
    expect(await client.call('types', [[20, double(20), 2n ** 62n, MOMENT]])).toEqual([
      'int',
      'float',
      'int',
      'datetime',
    ]);
    await expect(client.call('refuse')).rejects.toMatchObject({
      code: 7,
      message: 'Мир <refused>',
    });
  });

  it('reads a streamed file back whole', async () => {
    const [path, content] = [join(temporaryFolder(), 'replay'), randomBytes(5_000_000)];
    writeFileSync(path, content);
    const client = new RpcClient({
      url: await startServer('utf-8'),
      codec: xmlRpc(),
      transport: nodeTransport(),
    });
    expect(content.equals(await client.call('echo', [await openAsBlob(path)]))).toBe(true);
  });

  it('serves introspection, multicall and Basic authentication', async () => {
    const url = `${await startServer('utf-8')}/private`;
    const client = new RpcClient({ url, codec: xmlRpc(), auth: LOGIN });
    expect(await client.call('system.methodHelp', ['echo'])).toBe('Gives back its argument.');
    expect(
      settled(
        await client.batch([
          { method: 'echo', params: [[1]] },
          { method: 'refuse' },
          { method: 'echo', params: ['a'] },
        ]),
      ),
    ).toEqual([[1], 7, 'a']);
    await expect(new RpcClient({ url, codec: xmlRpc() }).call('echo', [1])).rejects.toMatchObject({
      status: 401,
      body: expect.stringContaining('<html'),
    });
  });

  it.each(ENCODINGS)('calls us in %s, compressed and logged in', async (encoding) => {
    const { url, calls, requests } = await xmlServer({ encoding });
    expect(await runClient(url.replace('//', '//hero:p%C3%A4%3Ass@'), encoding)).toEqual({
      echoed: true,
      fault: [7, REFUSAL],
      multicall: [5, [7, REFUSAL]],
      help: 'Adds.',
    });
    expect(calls).toEqual([
      [42, -0.1, true, '0096', '', 'café Мир 😀 <&>', null, BYTES, MOMENT, [], { ключ: [1] }],
    ]);
    expect(requests[0]['content-encoding']).toBe('gzip');
  });
});

describePeer('RPC::XML', ({ startServer, runClient }) => {
  const connect = async (options) =>
    new RpcClient({ url: await startServer(), codec: xmlRpc(options), compress: 'deflate' });

  it.each(ENCODINGS)('serves every type sent in %s, compressed', async (encoding) => {
    const client = await connect({ encoding });
    const values = {
      int: 42,
      i8: 9007199254740993n,
      double: 0.5,
      boolean: true,
      string: `${TEXT}\r\n`,
      base64: BYTES,
      'dateTime.iso8601': MOMENT,
      array: ['a', null],
      struct: { a: [1] },
    };
    for (const [type, value] of Object.entries(values))
      expect(await client.call(`echo.${type}`, [value])).toEqual(value);
    expect([
      await client.call('echo.double', [double(20)]),
      await client.call('echo.i8', [i8(1)]),
    ]).toEqual([20, 1]);
    await expect(client.call('refuse')).rejects.toMatchObject({ code: 7, message: 'refused' });
  });

  it('serves introspection, and a multicall that is flat and fails as a whole', async () => {
    const client = await connect();
    const echo = { method: 'echo.string', params: ['a'] };
    expect(await client.call('system.methodSignature', ['echo.int'])).toEqual([['int', 'int']]);
    expect(settled(await client.batch([echo, echo]))).toEqual(['a', 'a']);
    await expect(client.batch([echo, { method: 'refuse' }])).rejects.toMatchObject({
      name: 'RpcFault',
      code: 7,
    });

    const outbox = createOutbox(client);
    outbox.on('failed', () => {});
    const jobs = [outbox.call('refuse'), outbox.call('echo.string', ['after the fault'])];
    expect(settled(await Promise.allSettled(jobs.map((job) => job.done)))).toEqual([
      7,
      'after the fault',
    ]);
  });

  it.each(ENCODINGS)('calls us, compressed and logged in, and reads %s', async (encoding) => {
    const { url, calls, requests } = await xmlServer({ encoding });
    const types = [
      'int',
      'i8',
      'double',
      'boolean',
      'string',
      'string',
      'nil',
      'base64',
      'dateTime.iso8601',
      'struct',
    ];
    expect(await runClient(url)).toEqual({
      types,
      text: TEXT,
      fault: [7, REFUSAL],
      multicall: [['a']],
      help: 'Adds.',
    });
    expect(calls).toEqual([
      [42, 9007199254740993n, 0.5, true, '0096', TEXT, null, BYTES, MOMENT, { list: [1] }],
    ]);
    expect(requests[0]['content-encoding']).toBe('deflate');
  });
});

describePeer('Frontier', ({ startServer, runClient }) => {
  it.each(ENCODINGS)('serves every type that it has, sent in %s', async (encoding) => {
    const url = await startServer();
    const client = new RpcClient({
      url: `${url}/RPC2`,
      codec: xmlRpc({ encoding, extensions: false }),
    });
    const values = [42, 2 ** 40, 0.5, true, '0096', '', TEXT, BYTES, MOMENT, [], { list: [1] }];
    expect(await client.call('echo', [values])).toEqual(values);
    await expect(client.call('refuse')).rejects.toMatchObject({
      name: 'RpcFault',
      message: expect.stringContaining('refused'),
    });
    await expect(client.call('echo', [1], { url })).rejects.toMatchObject({ status: 403 });
  });

  it.each(ENCODINGS)('calls us, and reads %s', async (encoding) => {
    const { url, calls } = await xmlServer({ encoding, extensions: false }, { before: undefined });
    expect(await runClient(url)).toEqual({
      echoed: ['42', '0.5', '1', '0096', TEXT, 'AP8=', '20240309T11:05:07', { list: ['1'] }],
      fault: expect.stringContaining(`fault code 7: ${REFUSAL}`),
      help: 'Adds.',
    });
    expect(calls).toEqual([
      [42, 0.5, true, '0096', TEXT, Uint8Array.of(0, 255), MOMENT, { list: [1] }],
    ]);
  });
});

describePeer('XML::RPC::Fast', ({ startServer, runClient }) => {
  it.each(ENCODINGS)(
    'serves in %s, with none or two values and a fault code of 0',
    async (encoding) => {
      const client = new RpcClient({
        url: await startServer(encoding),
        codec: xmlRpc({ encoding, dateFormat: 'basic' }),
      });
      const values = [42, 9007199254740993n, 0.5, TEXT, MOMENT, [], { list: [1] }];
      expect(await client.call('echo', [values])).toEqual(values);
      expect([await client.call('echo'), await client.call('echo', [1, 2])]).toEqual([
        undefined,
        [1, 2],
      ]);
      await expect(client.call('refuse')).rejects.toMatchObject({ code: 7, message: 'refused' });
      await expect(client.call('crash')).rejects.toMatchObject({ code: 0 });
    },
  );

  it.each(ENCODINGS)('calls us in %s, logged in', async (encoding) => {
    const { url, calls } = await xmlServer({ encoding, dateFormat: 'basic' });
    expect(await runClient(url, encoding)).toEqual({
      text: TEXT,
      date: '2024-03-09T11:05:07',
      fault: { faultCode: 7, faultString: REFUSAL },
    });
    expect(calls).toEqual([[42, 0.5, true, TEXT, Uint8Array.of(0, 255), MOMENT, { list: [1] }]]);
  });
});
