import { checkObject, refuse } from '../../support/check.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import {
  BLOBS,
  type Answer,
  type Codec,
  type EncodeOptions,
  type Limits,
  type Message,
  type Params,
  type ServerNotes,
} from '../codec.js';
import { RpcFault, RpcTransportError, UnusableAnswer } from '../errors.js';
import { AutoBatch } from './auto-batch.js';
import { withBlobs, type BlobBody } from './blob-body.js';
import { Connection } from './connection.js';
import { checkCallOptions, checkClientOptions } from './options.js';
import { SIGNAL, STRICT } from './outbox-access.js';
import { changesRoute, DEFAULT_ROUTE, extendRoute, type Route } from './route.js';
import type { BatchCall, CallOptions, RpcClientOptions } from './types.js';

type Body = Uint8Array | BlobBody;
type CallEncoding = EncodeOptions & { id: number; notify: boolean; [BLOBS]: Blob[] };

/** A call, encoded when it was made, so that changing its params afterwards changes nothing. */
interface Entry {
  id: number;
  notify: boolean;
  encoded: string;
  blobs: Blob[];
  /** The same call as a request of its own, in case no other joins it. */
  alone?: Body;
}

const NO_OPTIONS: CallOptions = {};
const BATCH_CALL_KEYS = ['method', 'params', 'notify'];

const NO_ANSWER = 'The server sent no answer to this call';

function resultOf(answer: Answer | undefined): unknown {
  if (!answer) throw new RpcTransportError(NO_ANSWER, { status: 200 });
  if (answer.kind === 'fault') throw answer.fault;
  if (answer.values[0] instanceof UnusableAnswer) throw answer.values[0];
  return answer.values.length > 1 ? answer.values : answer.values[0];
}

function answerTo(id: number, message: Message | undefined): Answer | undefined {
  if (!message) return undefined;
  // A server that could not read the id gives an empty one.
  const isAnswer = message.kind === 'response' || message.kind === 'fault';
  if (isAnswer && ['', String(id)].includes(String(message.id ?? ''))) return message;
  throw new UnusableAnswer(NO_ANSWER, { status: 200 });
}

/** Calls methods on a JSON-RPC or XML-RPC server. */
export class RpcClient {
  readonly #connection: Connection;
  readonly #route: Route;
  readonly #defaults: CallOptions;
  readonly #overHttp: boolean;
  readonly #autoBatch: AutoBatch<Entry> | undefined;
  readonly #notes: ServerNotes = {};
  #lastId = 0;

  constructor(options: RpcClientOptions) {
    checkClientOptions(options);
    const { url, transport, userAgent, batch = false, signal, onFault, onError } = options;
    if (typeof batch !== 'boolean') refuse('batch', 'a boolean', batch);
    this.#connection = new Connection(options);
    this.#defaults = { signal, onFault, onError };
    this.#overHttp = !transport || !!transport.overHttp || /^https?:/.test(String(url));
    const base =
      userAgent === undefined
        ? DEFAULT_ROUTE
        : { ...DEFAULT_ROUTE, headers: { 'user-agent': userAgent } };
    this.#route = extendRoute(base, options, this.#overHttp);
    if (!batch) return;
    this.#autoBatch = new AutoBatch(this.limits.maxBatch, (entries) => {
      const [{ alone, id, notify }] = entries;
      if (entries.length > 1 || !alone) return this.#sendBatch(entries, this.#route, NO_OPTIONS);
      return Promise.allSettled([this.#sendAlone(alone, id, notify, this.#route, NO_OPTIONS)]);
    });
  }

  /** @internal Vue puts no proxy around an object that has a tag of its own. */
  get [Symbol.toStringTag](): string {
    return 'RpcClient';
  }

  /** The protocol that it speaks. */
  get codec(): Codec {
    return this.#connection.codec;
  }

  /** Its limits, with their defaults. */
  get limits(): Readonly<Required<Limits>> {
    return this.#connection.limits;
  }

  /** @internal */
  get [SIGNAL](): AbortSignal | undefined {
    return this.#defaults.signal;
  }

  /** Rejects with an `RpcFault`, an `RpcTransportError`, or the reason of its signal. */
  call<Result = unknown>(
    method: string,
    params: Params = [],
    options: CallOptions = NO_OPTIONS,
  ): Promise<Result> {
    return this.#request(method, params, false, options) as Promise<Result>;
  }

  /** A call whose result and faults are of no interest. Resolves once the server has it. */
  async notify(
    method: string,
    params: Params = [],
    options: CallOptions = NO_OPTIONS,
  ): Promise<void> {
    await this.#request(method, params, true, options);
  }

  /** Sends the calls as one request. Gives each one's outcome, and rejects if the whole fails. */
  async batch(
    calls: readonly BatchCall[],
    options: CallOptions = NO_OPTIONS,
  ): Promise<PromiseSettledResult<unknown>[]> {
    const route = this.#routeFor('client.batch', options);
    if (!Array.isArray(calls)) refuse('calls', 'an array', calls);
    if (calls.length > this.limits.maxBatch) {
      refuse('calls.length', `at most maxBatch, ${this.limits.maxBatch}`, calls.length, 'number');
    }
    const entries = calls.map((call: BatchCall, index) => {
      checkObject(`calls[${index}]`, call);
      warnOfUnknownOptions('a call in client.batch', call, BATCH_CALL_KEYS);
      return this.#encodeEntry(
        call.method,
        call.params ?? [],
        this.#encodeOptions(route, !!call.notify),
      );
    });
    if (entries.length === 0) return [];

    const outcomes = await this.#sendBatch(entries, route, options).catch(
      async (error: unknown) => {
        const value = await this.#recover(error, options);
        return entries.map((): PromiseSettledResult<unknown> => ({ status: 'fulfilled', value }));
      },
    );
    return Promise.allSettled(
      outcomes.map((outcome) =>
        outcome.status === 'fulfilled' ? outcome.value : this.#recover(outcome.reason, options),
      ),
    );
  }

  async #request(
    method: string,
    params: Params,
    notify: boolean,
    options: CallOptions,
  ): Promise<unknown> {
    const route = this.#routeFor(notify ? 'client.notify' : 'client.call', options);
    const encoding = this.#encodeOptions(route, notify);
    const batch = route === this.#route ? this.#autoBatch : undefined;
    const alone =
      !batch || batch.isEmpty
        ? withBlobs(this.codec.encodeCall(method, params, encoding), encoding[BLOBS])
        : undefined;
    try {
      if (batch)
        return await batch.add(
          { ...this.#encodeEntry(method, params, encoding), alone },
          options.signal,
        );
      return await this.#sendAlone(alone as Body, encoding.id, notify, route, options);
    } catch (error) {
      return this.#recover(error, options);
    }
  }

  async #sendAlone(
    body: Body,
    id: number,
    notify: boolean,
    route: Route,
    options: CallOptions,
  ): Promise<unknown> {
    const message = await this.#connection.exchange(body, route, this.#signalsFor(options), {
      isWanted: !notify,
      isStrict: STRICT in options,
    });
    return notify ? undefined : resultOf(answerTo(id, message));
  }

  async #sendBatch(
    entries: Entry[],
    route: Route,
    options: CallOptions,
  ): Promise<PromiseSettledResult<unknown>[]> {
    const { batch } = this.codec;
    const frame = batch.join(
      entries.map(({ encoded }) => encoded),
      route,
    );
    const body = withBlobs(
      frame,
      entries.flatMap(({ blobs }) => blobs),
    );
    const notes = route.url === this.#route.url ? this.#notes : {};
    const isWanted = entries.some(({ notify }) => !notify);
    const message = await this.#connection.exchange(body, route, this.#signalsFor(options), {
      isWanted,
      isStrict: STRICT in options,
      notes,
    });
    const answers = message
      ? batch.split(
          message,
          entries.map(({ id }) => id),
          notes,
        )
      : [];
    return Promise.allSettled(
      entries.map(
        ({ notify }, index) =>
          new Promise((resolve) => resolve(notify ? undefined : resultOf(answers[index]))),
      ),
    );
  }

  #routeFor(caller: string, options: CallOptions): Route {
    let route = this.#route;
    if (options !== NO_OPTIONS) {
      checkCallOptions(caller, options);
      if (changesRoute(options)) route = extendRoute(route, options, this.#overHttp);
    }
    if (this.#overHttp && route.url === undefined)
      refuse('url', 'given to the client or the call', undefined);
    return route;
  }

  #encodeOptions({ encoding }: Route, notify: boolean): CallEncoding {
    return { id: ++this.#lastId, notify, encoding, maxDepth: this.limits.maxDepth, [BLOBS]: [] };
  }

  #encodeEntry(method: string, params: Params, options: CallEncoding): Entry {
    const blobs: Blob[] = [];
    return {
      id: options.id,
      notify: options.notify,
      encoded: this.codec.batch.encodeEntry(method, params, { ...options, [BLOBS]: blobs }),
      blobs,
    };
  }

  #signalsFor({ signal }: CallOptions): AbortSignal[] {
    return [this.#defaults.signal, signal].filter((each) => each !== undefined);
  }

  #handlerFor(error: unknown, options: CallOptions): ((error: never) => unknown) | undefined {
    if (error instanceof RpcFault) return options.onFault ?? this.#defaults.onFault;
    return error instanceof RpcTransportError
      ? (options.onError ?? this.#defaults.onError)
      : undefined;
  }

  #recover(error: unknown, options: CallOptions): Promise<unknown> {
    return Promise.reject(error).catch(
      this.#handlerFor(error, options) as (error: unknown) => unknown,
    );
  }
}
