import { checkObject, checkPositive, checkString, refuse } from '../../support/check.js';
import { formatBasicAuth } from '../wire/basic-auth.js';
import type { CallOptions } from './types.js';

/** Where a request goes and how: a client's options with a call's laid over them, checked. */
export interface Route {
  readonly url: string | undefined;
  readonly headers: Readonly<Record<string, string>>;
  readonly timeout: number;
  readonly encoding: string | undefined;
  /** Present if some headers come from a function. Gives them all, for one request. */
  readonly askHeaders?: () => Promise<Route['headers']>;
}

export const DEFAULT_ROUTE: Route = {
  url: undefined,
  headers: {},
  timeout: 30_000,
  encoding: undefined,
};

/** Whether a call with these options needs a request of its own. */
export const changesRoute = ({ url, headers, auth, timeout, encoding }: CallOptions): boolean =>
  [url, headers, auth, timeout, encoding].some((option) => option !== undefined);

function parseUrl(url: string | URL, base: string | undefined): URL {
  try {
    if (url instanceof URL || typeof url === 'string')
      return new URL(url, base ?? globalThis.location?.href);
  } catch {
    // Reported below, with the value.
  }
  refuse('url', 'a URL', url);
}

/** `overHttp` is false for another transport, to which a URL is only a path. */
export function extendRoute(base: Route, options: CallOptions, overHttp: boolean): Route {
  const { url, auth, headers } = options;
  const ask = typeof headers === 'function' ? headers : undefined;
  const route = layOver(base, options, ask ? undefined : headers, overHttp);
  if (!ask && !base.askHeaders) return route;

  const fixed = ask ? undefined : new Headers(headers as HeadersInit);
  const askHeaders = async (): Promise<Route['headers']> => {
    const below = { ...base, headers: (await base.askHeaders?.()) ?? base.headers };
    return layOver(below, { url, auth }, ask ? await ask() : fixed, overHttp).headers;
  };
  return { ...route, askHeaders };
}

function layOver(base: Route, options: CallOptions, ownHeaders: unknown, overHttp: boolean): Route {
  const { timeout = base.timeout, encoding = base.encoding } = options;
  let { auth } = options;
  let url = options.url === undefined ? base.url : String(options.url);
  const headers = new Headers(base.headers);

  if (overHttp && options.url !== undefined) {
    const target = parseUrl(options.url, base.url);
    if (!/^https?:$/.test(target.protocol)) refuse('url', 'an http: or https: URL', url);
    if (base.url && target.origin !== new URL(base.url).origin) {
      headers.delete('authorization');
      headers.delete('cookie');
    }
    // `fetch` refuses a URL with credentials in it.
    if (target.username)
      auth ??= {
        username: decodeURIComponent(target.username),
        password: decodeURIComponent(target.password),
      };
    target.username = target.password = '';
    url = target.href;
  }

  checkPositive('timeout', timeout);
  if (ownHeaders !== undefined) checkObject('headers', ownHeaders);
  // `Headers` throws at a line break, so no value can add a header of its own.
  new Headers(ownHeaders as HeadersInit).forEach((value, name) => headers.set(name, value));
  if (auth !== undefined) headers.set('authorization', formatBasicAuth(auth));
  if (encoding !== undefined) checkString('encoding', encoding);
  return { url, headers: Object.fromEntries(headers), timeout, encoding };
}
