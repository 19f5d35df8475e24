import { describe } from '../support/check.js';

/** The codes that JSON-RPC defines, and that XML-RPC servers use by convention. */
export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const SERVER_ERROR = -32000;
/** Given to a peer's fault that came without a code. */
export const UNKNOWN_CODE = 'unknown';

/** An error that a method answers with. Thrown by a method, it reaches the caller. */
export class RpcFault extends Error {
  /** Tells it from other errors where `instanceof` cannot. */
  override readonly name = 'RpcFault';
  /** A string only if a peer sent one that is no number, or sent none (`'unknown'`). */
  readonly code: number | string;
  /** Carried by JSON-RPC; XML-RPC has no place for it. */
  readonly data: unknown;

  constructor(code: number | string, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

/** A message that is past one of the limits. */
export class LimitFault extends RpcFault {
  readonly #start: Uint8Array | undefined;

  constructor(message: string, start?: Uint8Array) {
    super(INVALID_REQUEST, message);
    this.#start = start;
  }

  /** The first bytes of a body that was not read to its end. */
  get start(): Uint8Array | undefined {
    return this.#start;
  }
}

export const parseFault = (detail: string): RpcFault =>
  new RpcFault(PARSE_ERROR, `Parse error: ${detail}`);

export const invalidFault = (detail: string): RpcFault =>
  new RpcFault(INVALID_REQUEST, `Invalid Request: ${detail}`);

/** Whether a server says that it found no call to run. */
export const isRejection = (error: unknown): boolean =>
  error instanceof RpcFault && (error.code === PARSE_ERROR || error.code === INVALID_REQUEST);

/** Both protocols want a 32-bit integer. */
export const wireCode = (code: unknown): number =>
  code === ((code as number) | 0) ? code : SERVER_ERROR;

/** A call got no usable answer. It may or may not have run. */
export class RpcTransportError extends Error {
  /** Tells it from other errors where `instanceof` cannot. */
  override readonly name = 'RpcTransportError';
  /** The HTTP status; 0 if no answer came. */
  readonly status: number;
  /** The start of the answer, as text. */
  readonly body: string;
  /** The wait that a `Retry-After` header asked for, in ms. */
  readonly retryAfter: number | undefined;

  constructor(
    message: string,
    details: { status?: number; body?: string; retryAfter?: number; cause?: unknown } = {},
  ) {
    super(message, details);
    this.status = details.status ?? 0;
    this.body = details.body ?? '';
    this.retryAfter = details.retryAfter;
  }
}

/** The RPC server itself answered, so the call has had its turn, but the answer is of no use. */
export class UnusableAnswer extends RpcTransportError {}

/** Stands in a batch's answer for one result that cannot be read, and spoils no other. */
export const unusableResult = (cause: RpcFault): UnusableAnswer =>
  new UnusableAnswer(`The answer cannot be read. ${cause.message}`, { status: 200, cause });

/** No answer came within the client's `timeout`. */
export class RequestTimeout extends RpcTransportError {}

/** A redirect led to something that never saw the call. Its status says nothing about the call. */
export class DivertedRequest extends RpcTransportError {}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : describe(error);
