import { checkObject } from '../../support/check.js';
import { readAll } from '../wire/body.js';
import type { Transport } from './types.js';

/** POSTs with `fetch`. `init` adds options of your own to each request. */
export function httpTransport(
  init: Omit<RequestInit, 'method' | 'body' | 'signal'> = {},
): Transport {
  checkObject('init', init);
  const ownHeaders = init.headers && Object.fromEntries(new Headers(init.headers));
  const post: Transport = async ({ url, headers, body, signal, maxBodySize }) => {
    // A body of bytes gets a Content-Length, without which Python and RPC::XML fail.
    const response = await fetch(url as string, {
      ...init,
      method: 'POST',
      headers: { ...ownHeaders, ...headers },
      body: body as BodyInit,
      signal,
    });
    return {
      status: response.status,
      headers: response.headers,
      redirected: response.redirected,
      body: await readAll(response.body, maxBodySize),
    };
  };
  return Object.assign(post, { overHttp: true });
}
