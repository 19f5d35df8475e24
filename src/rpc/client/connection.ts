import { LONGEST_TIMEOUT } from '../../scheduler/drivers/host-timeout.js';
import { watchAbort } from '../../support/abort.js';
import { checkChoice, checkFunction, checkNonNegative, refuse } from '../../support/check.js';
import { OF_BATCH, type Codec, type Limits, type Message } from '../codec.js';
import { messageOf, RequestTimeout, RpcTransportError, UnusableAnswer } from '../errors.js';
import { jsonRpc } from '../json/json-rpc.js';
import { readLimits } from '../limits.js';
import { compress, DEFAULT_COMPRESS_THRESHOLD, type Compression } from '../wire/body.js';
import { BlobBody, streamers } from './blob-body.js';
import { httpTransport } from './http-transport.js';
import { PendingRequest } from './pending-request.js';
import { isOversizedAnswer, readAnswer, type Expectation } from './read-answer.js';
import type { Route } from './route.js';
import type { RpcClientOptions, Transport, TransportAnswer, TransportRequest } from './types.js';

/** A token that cannot be had, as when offline, fails the request as the network would. */
async function refreshHeaders(
  request: TransportRequest,
  askHeaders: () => Promise<Route['headers']>,
): Promise<void> {
  try {
    Object.assign(request.headers, await askHeaders());
  } catch (cause) {
    throw new RpcTransportError(`The headers function failed: ${messageOf(cause)}`, { cause });
  }
  request.signal.throwIfAborted();
}

/** One request and its answer: compression, the timeout, and what a status means. */
export class Connection {
  readonly codec: Codec;
  readonly limits: Required<Limits>;
  readonly #transport: Transport;
  readonly #compression: Compression | undefined;
  readonly #compressThreshold: number;

  constructor(options: RpcClientOptions) {
    const {
      codec = jsonRpc(),
      cookies,
      compress = false,
      compressThreshold = DEFAULT_COMPRESS_THRESHOLD,
    } = options;
    if (cookies !== undefined && typeof cookies !== 'boolean')
      refuse('cookies', 'a boolean', cookies);
    const {
      transport = httpTransport(
        cookies === undefined ? {} : { credentials: cookies ? 'include' : 'omit' },
      ),
    } = options;
    if (typeof codec?.encodeCall !== 'function')
      refuse('codec', 'the result of jsonRpc() or xmlRpc()', codec);
    checkFunction('transport', transport);
    if (typeof compress !== 'boolean') checkChoice('compress', compress, ['gzip', 'deflate']);
    checkNonNegative('compressThreshold', compressThreshold);
    this.codec = codec;
    this.limits = readLimits(options);
    this.#transport = transport;
    this.#compression = compress === true ? 'gzip' : compress || undefined;
    this.#compressThreshold = compressThreshold;
  }

  /** Resolves with the decoded answer; with nothing if the body is empty or not wanted. */
  async exchange(
    body: Uint8Array | BlobBody,
    route: Route,
    signals: AbortSignal[],
    expectation: Expectation,
  ): Promise<Message | undefined> {
    const headers: Record<string, string> = {
      'content-type': this.codec.contentType(route),
      ...route.headers,
    };
    // A stream is not compressed, since its length must be known before it is sent.
    if (body instanceof BlobBody && !streamers.has(this.#transport)) body = await body.toBytes();
    if (this.#compression && !(body instanceof BlobBody) && body.length > this.#compressThreshold) {
      body = await compress(body, this.#compression);
      headers['content-encoding'] = this.#compression;
    }
    const answer = await this.#send(body, headers, route, signals);
    const { notes } = expectation;
    if (notes) notes.software = answer.headers?.get('server');
    const options = notes ? { ...this.limits, [OF_BATCH]: true } : this.limits;
    return readAnswer(answer, this.codec, options, expectation);
  }

  /** Settles at the timeout or an abort, even if the transport ignores its signal. */
  #send(
    body: Uint8Array | BlobBody,
    headers: Record<string, string>,
    { url, timeout, askHeaders }: Route,
    signals: AbortSignal[],
  ): Promise<TransportAnswer> {
    for (const signal of signals) signal.throwIfAborted();
    const { maxBodySize } = this.limits;
    const [bytes, stream] = body instanceof BlobBody ? [new Uint8Array(), body] : [body, undefined];
    const request = new PendingRequest({ url, headers, body: bytes, maxBodySize });
    let timer: ReturnType<typeof setTimeout>;
    let unwatchers: (() => void)[];

    return new Promise<TransportAnswer>((resolve, reject) => {
      const giveUp = (reason: unknown): void => {
        reject(reason);
        request.abort(reason);
      };
      const timeOut = (): void => giveUp(new RequestTimeout(`No answer came within ${timeout} ms`));
      timer = globalThis.setTimeout(timeOut, Math.min(timeout, LONGEST_TIMEOUT));
      unwatchers = signals.map((signal) => watchAbort(signal, () => giveUp(signal.reason)));
      this.#carry(request, askHeaders, stream).then(resolve, reject);
    }).finally(() => {
      globalThis.clearTimeout(timer);
      for (const unwatch of unwatchers) unwatch();
    });
  }

  async #carry(
    request: TransportRequest,
    askHeaders: Route['askHeaders'],
    stream: BlobBody | undefined,
  ): Promise<TransportAnswer> {
    if (askHeaders) await refreshHeaders(request, askHeaders);
    const transport = this.#transport;
    try {
      return await ((stream && streamers.get(transport)?.(request, stream)) ?? transport(request));
    } catch (cause) {
      if (cause instanceof RpcTransportError) throw cause;
      // Node's fetch says only "fetch failed", and keeps the reason one level down.
      const reason = messageOf((cause as Error | undefined)?.cause ?? cause);
      const Failure = isOversizedAnswer(cause) ? UnusableAnswer : RpcTransportError;
      throw new Failure(`The request failed: ${reason}`, { cause });
    }
  }
}
