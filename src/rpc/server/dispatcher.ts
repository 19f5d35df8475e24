import { describe, isObject } from '../../support/check.js';
import type { Answer, CallMessage, Codec, Id, InvalidEntry, Params } from '../codec.js';
import {
  INTERNAL_ERROR,
  invalidFault,
  messageOf,
  METHOD_NOT_FOUND,
  RpcFault,
  SERVER_ERROR,
} from '../errors.js';
import { isStruct } from '../limits.js';
import { double } from '../typed.js';
import { parseBasicAuth, type Credentials } from '../wire/basic-auth.js';
import type { Registry } from './registry.js';
import type { ServerSettings } from './settings.js';
import { matchSignature, mismatch } from './signatures.js';
import type { CallContext, Incoming, Peer } from './types.js';

/** What the calls of one request have in common. */
export interface Exchange {
  readonly incoming: Incoming;
  readonly codec: Codec;
  /** The URL's path below the entry path, as a dotted name. */
  readonly prefix: string;
  /** The calls made so far, those inside multicalls included. */
  calls: number;
  /** The names in the lists that introspection was asked about so far. */
  namesAsked?: number;
  /** Whether its answer is a batch in the form of one result, as XML-RPC's is. */
  isMulticall?: boolean;
  request?: Request;
}

export class Context implements CallContext {
  readonly server: object;
  readonly exchange: Exchange;
  method: string;
  signature: readonly string[] | undefined;
  named: Record<string, unknown> | undefined;

  constructor(server: object, exchange: Exchange, method: string) {
    this.server = server;
    this.exchange = exchange;
    this.method = method;
  }

  /** Vue puts no proxy around an object that has a tag of its own. */
  get [Symbol.toStringTag](): string {
    return 'RpcContext';
  }

  get request(): Request {
    return (this.exchange.request ??= this.exchange.incoming.toRequest());
  }

  get credentials(): Credentials | undefined {
    return parseBasicAuth(this.exchange.incoming.header('authorization'));
  }

  get peer(): Peer | undefined {
    return this.exchange.incoming.peer;
  }
}

export const notFound = (method: string): RpcFault =>
  new RpcFault(METHOD_NOT_FOUND, `Method not found: ${describe(method.slice(0, 100))}`);

/** The two arrays that a multicall puts around a result do not count. */
export const resultDepth = (maxDepth: number, { isMulticall }: Exchange): number =>
  isMulticall ? maxDepth + 2 : maxDepth;

function namedOf(params: Params): Record<string, unknown> | undefined {
  const lone: unknown = Array.isArray(params) ? params.length === 1 && params[0] : params;
  return isObject(lone) && isStruct(lone) ? lone : undefined;
}

/** Turns a request's body into an answer's, whatever the protocol and the host. */
export class Dispatcher {
  requests = 0;
  readonly #server: object;
  readonly #registry: Registry;
  readonly #settings: ServerSettings;

  constructor(server: object, registry: Registry, settings: ServerSettings) {
    this.#server = server;
    this.#registry = registry;
    this.#settings = settings;
  }

  /** Gives nothing if there were only notifications. Rejects only with a thrown `Response`. */
  async answer(
    body: Uint8Array,
    charset: string | undefined,
    exchange: Exchange,
  ): Promise<Uint8Array | undefined> {
    const { codec } = exchange;
    this.requests++;
    let message;
    try {
      message = codec.decode(body, { charset, ...this.#settings.limits });
    } catch (error) {
      return codec.encodeFault(this.toFault(error), { id: (error as { id?: Id }).id });
    }
    if (message.kind !== 'batch') return this.#answerOne(message, exchange);

    // One at a time, since a queue's calls count on their order.
    const answers: Uint8Array[] = [];
    for (const entry of message.messages) {
      // The rest would run beside the client's retry. Nobody waits for a notification, or retries it.
      if (entry.id !== undefined && exchange.incoming.isAbandoned()) break;
      const answer = await this.#answerOne(entry, exchange);
      if (answer) answers.push(answer);
    }
    return answers.length > 0 ? codec.batch.joinAnswers?.(answers) : undefined;
  }

  contextFor(method: string, exchange: Exchange): Context {
    return new Context(this.#server, exchange, method);
  }

  /** Runs one call with its hooks. */
  async invoke(params: Params, context: Context): Promise<unknown> {
    const { before, after } = this.#settings;
    const [name, method] = this.#registry.resolve(context.method, context.exchange.prefix);
    context.exchange.calls++;
    context.method = name;
    context.named = namedOf(params);
    context.signature = method && matchSignature(method.signatures, params);

    // The hook comes first, so that a stranger cannot learn which methods exist.
    if (before && (await before(params, context)) === false)
      throw new RpcFault(SERVER_ERROR, 'Not allowed');
    if (!method) throw notFound(name);
    if (method.signatures.length > 0 && !context.signature)
      throw mismatch(name, method.signatures, params);
    const { run } = method;
    const result = await run(params, context);
    if (after) await after(result, context);
    // JavaScript cannot tell 2.0 from 2, but the signature can.
    return context.signature?.[0] === 'double' && typeof result === 'number'
      ? double(result)
      : result;
  }

  /** What the caller may know of an error. */
  toFault(error: unknown, context?: CallContext): RpcFault {
    if (error instanceof RpcFault) return error;
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- it is the answer to the whole request
    if (error instanceof Response) throw error;
    this.report(error, context);
    return new RpcFault(
      INTERNAL_ERROR,
      this.#settings.showErrors ? `Internal error: ${messageOf(error)}` : 'Internal error',
    );
  }

  report(error: unknown, context?: CallContext): void {
    const log = (failure: unknown): void =>
      console.error('tickwork: an RPC call failed:', describe(context?.method), failure);
    const { onError = log } = this.#settings;
    new Promise((resolve) => resolve(onError(error, context))).catch(log);
  }

  async #answerOne(
    message: CallMessage | Answer | InvalidEntry,
    exchange: Exchange,
  ): Promise<Uint8Array | undefined> {
    const { codec } = exchange;
    const options = { id: message.id, maxDepth: this.#settings.limits.maxDepth };
    if (message.kind !== 'call') {
      return codec.encodeFault(
        message.kind === 'invalid' ? message.fault : invalidFault('this is an answer, not a call'),
        options,
      );
    }

    const context = this.contextFor(message.method, exchange);
    try {
      const result = await this.invoke(message.values, context);
      if (message.id === undefined) return undefined;
      return codec.encodeResponse(result, {
        id: message.id,
        maxDepth: resultDepth(options.maxDepth, exchange),
      });
    } catch (error) {
      const fault = this.toFault(error, context);
      if (message.id === undefined) return undefined;
      try {
        return codec.encodeFault(fault, options);
      } catch (badData) {
        this.report(badData, context);
        return codec.encodeFault({ code: fault.code, message: fault.message }, options);
      }
    }
  }
}
