import { describe, expect, it, vi } from 'vitest';
import { RpcClient, RpcTransportError } from '../../src/rpc/index.js';
import { settle } from '../jobs/helpers.js';
import { LOGIN, setUpServer } from './helpers.js';

describe('headers that come from a function', () => {
  it('are asked for once for each request', async () => {
    const { client, requests } = await setUpServer();
    let issued = 0;
    const rpc = client({ batch: true, headers: async () => ({ 'X-Token': String(++issued) }) });
    await Promise.all([rpc.call('echo'), rpc.call('echo')]);
    await rpc.notify('echo');
    expect(requests.map((headers) => headers['x-token'])).toEqual(['1', '2']);
  });

  it.each([
    ['an object', { 'x-realm': 'call' }],
    ['a function', () => ({ 'x-realm': 'call' })],
  ])("lie under a call's headers, given as %s, and under auth", async (_, headers) => {
    const { client, requests } = await setUpServer();
    const own = () => ({ 'x-realm': 'client', 'x-kept': 'yes', authorization: 'Bearer a' });
    await client({ headers: own, userAgent: 'Addon/1' }).call('echo', [], { headers, auth: LOGIN });
    expect(requests[0]).toMatchObject({
      'x-realm': 'call',
      'x-kept': 'yes',
      'user-agent': 'Addon/1',
      authorization: expect.stringMatching(/^Basic /),
    });
  });

  it("keep the client's credentials from another origin", async () => {
    const [home, other] = [await setUpServer(), await setUpServer()];
    const headers = () => ({ authorization: 'Bearer a', cookie: 'a=1', 'x-kept': 'yes' });
    await home.client({ headers }).call('echo', [], { url: other.url });
    const { authorization, cookie, 'x-kept': kept } = other.requests[0];
    expect([authorization, cookie, kept]).toEqual([undefined, undefined, 'yes']);
  });

  it.each([
    [() => Promise.reject(new Error('offline')), 'The headers function failed: offline'],
    [() => 'token', 'headers must be an object, got "token"'],
    [() => ({ name: 'a\r\nx-admin: 1' }), 'invalid header value'],
  ])('fail the request, unsent, with %s', async (headers, message) => {
    const transport = vi.fn();
    const error = await new RpcClient({ transport, headers }).call('m').catch((error) => error);
    expect(error).toBeInstanceOf(RpcTransportError);
    expect([error.message, transport.mock.calls]).toEqual([expect.stringContaining(message), []]);
  });

  it('count towards the timeout, after which nothing is sent', async () => {
    const transport = vi.fn();
    let give;
    const headers = () => new Promise((resolve) => (give = resolve));
    const call = new RpcClient({ transport, headers, timeout: 5 }).call('m');
    await expect(call).rejects.toThrow('No answer came within 5 ms');
    give({});
    await settle();
    expect(transport).not.toHaveBeenCalled();
  });
});
