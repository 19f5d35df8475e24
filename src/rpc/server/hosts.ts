import { isObject } from '../../support/check.js';
import { tooLarge } from '../limits.js';
import { readAll } from '../wire/body.js';
import {
  checkPort,
  listenTo,
  type EmitterPort,
  type Port,
  type PortAnswer,
  type PortRequest,
} from '../wire/port.js';
import type { Incoming, Outgoing, Peer } from './types.js';

type Handle = (incoming: Incoming) => Promise<Outgoing>;

/** Firefox has no `Request.body`. A `Blob` can be measured before any of it is copied out. */
async function readRequest(request: Request, maxSize: number): Promise<Uint8Array> {
  if (request.body !== undefined) return readAll(request.body, maxSize);
  const blob = await request.blob();
  if (blob.size > maxSize) throw tooLarge(maxSize);
  return new Uint8Array(await blob.arrayBuffer());
}

export async function serveFetch(
  handle: Handle,
  request: Request,
  peer: Peer | undefined,
): Promise<Response> {
  const {
    status,
    headers,
    cookies = [],
    body,
  } = await handle({
    method: request.method,
    path: new URL(request.url).pathname,
    peer,
    header: (name) => request.headers.get(name),
    isSpent: request.bodyUsed,
    isAbandoned: () => request.signal.aborted,
    read: (maxSize) => readRequest(request, maxSize),
    toRequest: () => request,
  });
  const response = new Response(body as BodyInit | undefined, { status, headers });
  response.headers.delete('set-cookie');
  for (const cookie of cookies) response.headers.append('set-cookie', cookie);
  return response;
}

function fromPort({ url, headers, body }: PortRequest, isAbandoned: () => boolean): Incoming {
  const target = new URL(url ?? '/', 'message-port://port');
  const checked = new Headers(headers);
  return {
    method: 'POST',
    path: url === undefined ? undefined : target.pathname,
    peer: undefined,
    header: (name) => checked.get(name),
    isAbandoned,
    read: (maxSize) =>
      body.length > maxSize ? Promise.reject(tooLarge(maxSize)) : Promise.resolve(body),
    toRequest: () => new Request(target, { method: 'POST', headers }),
  };
}

export function servePort(handle: Handle, port: Port | EmitterPort): () => void {
  checkPort(port);
  const awaited = new Set<unknown>();

  async function reply(request: PortRequest): Promise<void> {
    let outgoing: Outgoing = { status: 400, headers: {} };
    awaited.add(request.id);
    try {
      if (request.body instanceof Uint8Array)
        outgoing = await handle(fromPort(request, () => !awaited.has(request.id)));
    } catch {
      // A URL or header that the platform refuses: the 400 above says so.
    }
    awaited.delete(request.id);
    port.postMessage({
      tickwork: 'answer',
      id: request.id,
      body: undefined,
      ...outgoing,
    } satisfies PortAnswer);
  }

  function onMessage(data: unknown): void {
    if (!isObject(data)) return;
    if (data.tickwork === 'request') void reply(data as unknown as PortRequest);
    if (data.tickwork === 'abort') awaited.delete(data.id);
  }
  return listenTo(port, onMessage, () => awaited.clear());
}
