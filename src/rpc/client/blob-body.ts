import { toBase64 } from '../../support/base64.js';
import { messageOf, RpcTransportError } from '../errors.js';
import { toUtf8 } from '../wire/text.js';
import type { Transport, TransportAnswer, TransportRequest } from './types.js';

/** A multiple of 3, so that the base64 of the pieces is that of the whole. */
const PIECE_SIZE = 3 * 64 * 1024;

type ToBase64 = (bytes: Uint8Array) => Uint8Array;

/** Sends `body` in place of the request's own, piece by piece. */
type Streamer = (request: TransportRequest, body: BlobBody) => Promise<TransportAnswer>;

/** By identity: a program's wrapper around such a transport reads `request.body`, and must get it. */
export const streamers = new WeakMap<Transport, Streamer>();

async function readPiece(blob: Blob, start: number): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.slice(start, start + PIECE_SIZE).arrayBuffer());
  } catch (cause) {
    const advice = 'A Blob cannot be read, as when its file has changed';
    throw new RpcTransportError(`${advice}: ${messageOf(cause)}`, { cause });
  }
}

/** An encoded message, in which each zero byte stands for the base64 of the next blob. */
export class BlobBody {
  readonly length: number;
  readonly #frame: Uint8Array;
  readonly #blobs: readonly Blob[];

  constructor(frame: Uint8Array, blobs: readonly Blob[]) {
    this.#frame = frame;
    this.#blobs = blobs;
    this.length = blobs.reduce((sum, { size }) => sum + 4 * Math.ceil(size / 3) - 1, frame.length);
  }

  async *pieces(encode: ToBase64): AsyncGenerator<Uint8Array> {
    let rest = this.#frame;
    for (const blob of this.#blobs) {
      const gap = rest.indexOf(0);
      if (gap < 0) throw new TypeError('A codec that rewrites its messages cannot carry a Blob');
      yield rest.subarray(0, gap);
      rest = rest.subarray(gap + 1);
      for (let start = 0; start < blob.size; start += PIECE_SIZE)
        yield encode(await readPiece(blob, start));
    }
    yield rest;
  }

  async toBytes(): Promise<Uint8Array> {
    const bytes = new Uint8Array(this.length);
    let offset = 0;
    for await (const piece of this.pieces((raw) => toUtf8(toBase64(raw)))) {
      bytes.set(piece, offset);
      offset += piece.length;
    }
    return bytes;
  }
}

export const withBlobs = (frame: Uint8Array, blobs: readonly Blob[]): Uint8Array | BlobBody =>
  blobs.length > 0 ? new BlobBody(frame, blobs) : frame;
