import { describe, expect, it } from 'vitest';
import { RpcServer } from '../../src/rpc/index.js';

const IDENTITY = '{"jsonrpc":"2.0","method":"system.identity","id":1}';

describe('a Request without a body property, as in Firefox,', () => {
  it.each([
    ['is answered', 100, 200, '"result":"tickwork"'],
    ['is refused past maxBodySize', 101, 413, 'larger than maxBodySize, 100 bytes'],
  ])('%s', async (_, length, status, message) => {
    const request = new Request('http://localhost/', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: IDENTITY.padEnd(length),
    });
    Object.defineProperty(request, 'body', { value: undefined });
    const response = await new RpcServer({ maxBodySize: 100 }).fetch(request);
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(message),
    ]);
  });
});
