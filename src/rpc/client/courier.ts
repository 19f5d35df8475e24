import { watchAbort } from '../../support/abort.js';
import { afterHostTurn } from '../../support/host-turn.js';
import type { Gathered } from './auto-batch.js';
import {
  asksForRest,
  findPassedOver,
  isTimeout,
  mayPass,
  needsSmallerBatch,
  refusesBatch,
} from './failures.js';
import { STRICT } from './outbox-access.js';
import type { RpcClient } from './rpc-client.js';
import type { BatchCall, CallOptions } from './types.js';

type Parcel = Gathered<BatchCall> & { signal: AbortSignal };

/** How many batches may fail in a row before it is checked whether only batches do. */
const FAILURES_BEFORE_PROBE = 2;

/** A failed batch repeats its calls, so the size falls fast and comes back slowly. */
const [SHRINKAGE, GROWTH] = [4, 1.05];

const rethrow = (error: unknown): never => {
  throw error;
};

/**
 * Sends an outbox's calls one request at a time, so that they arrive in order.
 *
 * Some servers refuse a batch in ways that look like an outage: a 500, an empty page, a closed
 * connection. So after repeated failures one call goes ahead alone. If that is answered and the
 * batch behind it fails again, the batch is to blame.
 */
export class Courier {
  /** How many calls the queue should hand over at a time. At least 1, and not always whole. */
  batchLimit = Infinity;
  readonly #client: RpcClient;
  readonly #isRetried: (error: unknown) => boolean;
  #waiting: Parcel[] = [];
  #isBusy = false;
  #failedBatches = 0;
  /** Until the calls of a batch that was to blame are through, which may take several attempts. */
  #sendsAlone = false;

  constructor(client: RpcClient, isRetried: (error: unknown) => boolean) {
    this.#client = client;
    this.#isRetried = isRetried;
  }

  deliver(entry: BatchCall, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      watchAbort(signal, () => reject(signal.reason));
      this.#waiting.push({ entry, signal, resolve, reject });
      if (this.#isBusy) return;
      this.#isBusy = true;
      // A queue starts its jobs over several microtasks, and they should leave together.
      afterHostTurn(() => void this.#run());
    });
  }

  async #run(): Promise<void> {
    const parcels = this.#waiting.splice(0);
    try {
      await this.#send(parcels);
    } catch (error) {
      // The calls behind must not overtake those that will be retried.
      for (const parcel of [...parcels, ...this.#waiting.splice(0)]) parcel.reject(error);
    }
    afterHostTurn(() => {
      if (this.#waiting.length > 0) void this.#run();
      else this.#isBusy = false;
    });
  }

  /** Settles every parcel, or throws an error that will be retried. So do the next two. */
  async #send(all: Parcel[]): Promise<void> {
    const parcels = this.#stillWanted(all);
    const probes = this.#failedBatches >= FAILURES_BEFORE_PROBE && parcels.length > 1;
    if (probes) await this.#sendEach(parcels.splice(0, 1));
    await this.#sendEach(await this.#sendBatch(this.#stillWanted(parcels), probes));
    this.#sendsAlone = false;
    this.batchLimit *= GROWTH;
  }

  /** Gives the parcels that are left to be sent alone. */
  async #sendBatch(parcels: Parcel[], isServerUp: boolean): Promise<Parcel[]> {
    if (parcels.length < 2 || this.#sendsAlone) return parcels;
    let outcomes: PromiseSettledResult<unknown>[];
    try {
      const calls = parcels.map(({ entry }) => entry);
      outcomes = await this.#request(parcels, (options) => this.#client.batch(calls, options));
    } catch (error) {
      if (needsSmallerBatch(error)) this.batchLimit = Math.max(1, parcels.length / SHRINKAGE);
      if (mayPass(error)) this.#failedBatches++;
      this.#sendsAlone = isServerUp && mayPass(error) && !asksForRest(error);
      if (this.#sendsAlone || refusesBatch(error)) return parcels;
      this.#fail(parcels, error);
      return [];
    }
    this.#failedBatches = 0;

    const isPassedOver = findPassedOver(outcomes);
    const retried: unknown[] = [];
    outcomes.forEach((outcome, index) => {
      if (isPassedOver[index]) return;
      if (outcome.status === 'fulfilled') return parcels[index].resolve(outcome.value);
      parcels[index].reject(outcome.reason);
      if (this.#isRetried(outcome.reason)) retried.push(outcome.reason);
    });
    if (retried.length > 0) throw retried[0];
    return parcels.filter((_, index) => isPassedOver[index]);
  }

  async #sendEach(parcels: Parcel[]): Promise<void> {
    for (const parcel of parcels) {
      if (this.#stillWanted([parcel]).length === 0) continue;
      const { method, params } = parcel.entry;
      try {
        parcel.resolve(
          await this.#request([parcel], (options) => this.#client.call(method, params, options)),
        );
      } catch (error) {
        this.#fail([parcel], error);
      }
    }
  }

  #fail(parcels: Parcel[], error: unknown): void {
    if (this.#isRetried(error)) throw error;
    for (const parcel of parcels) parcel.reject(error);
  }

  /** A call that timed out while it waited here comes back, so none may go before it. */
  #stillWanted(parcels: Parcel[]): Parcel[] {
    for (const { signal } of parcels) if (isTimeout(signal.reason)) this.#fail([], signal.reason);
    return parcels.filter(({ signal }) => !signal.aborted);
  }

  /** Gives the request up once none of its parcels is wanted. */
  async #request<Result>(
    parcels: Parcel[],
    send: (options: CallOptions) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    let wanted = parcels.length;
    const unwatchers = parcels.map(({ signal }) =>
      watchAbort(signal, () => --wanted === 0 && controller.abort(signal.reason)),
    );
    // The client's own handlers would turn a failure into a result, and the call would be lost.
    const handlers: CallOptions = { onError: rethrow, onFault: rethrow };
    const options = { ...handlers, signal: controller.signal, [STRICT]: true };
    try {
      return await send(options);
    } finally {
      for (const unwatch of unwatchers) unwatch();
    }
  }
}
