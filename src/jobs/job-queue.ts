import type { DuplicateRule } from '../queue/types.js';
import { abortError, checkSignal, watchAbort } from '../support/abort.js';
import {
  checkFunction,
  checkNonNegative,
  checkObject,
  describe,
  refuse,
} from '../support/check.js';
import type { Listener } from '../support/events.js';
import { optional } from '../support/lazy-promise.js';
import { randomId } from '../support/random-id.js';
import { Gate } from './running/gate.js';
import { decodeItem, encodeItem } from './item-text.js';
import { Persistence } from './tabs/mirror.js';
import type { QueueParts } from './queue-parts.js';
import { QueuedJob } from './life/queued-job.js';
import { Reporter } from './reporter.js';
import { Roster } from './life/lifecycle.js';
import { Runner } from './running/runner.js';
import { readSettings } from './settings.js';
import type { JobStore } from './store.js';
import type {
  AddOptions,
  Handlers,
  ItemOf,
  Job,
  JobHandler,
  JobQueueEvents,
  JobQueueOptions,
  Refusal,
  ResultOf,
} from './types.js';

type Status = 'open' | 'closing' | 'closed' | 'stopped' | 'destroyed' | 'broken';

const NO_OPTIONS = {};

/** Works through jobs in order without stalling the page, and can keep them across a crash. */
export class JobQueue<
  H extends Handlers = Handlers,
  MaxSize extends number | undefined = undefined,
  Rule extends DuplicateRule = 'allow',
> {
  /** The store of queues that are given none. */
  static defaultStore: JobStore | undefined = undefined;

  /** The `name` option, or an id if there was none. */
  readonly name: string;
  /** Resolves once the stored jobs are restored, and rejects if the store cannot be opened. */
  readonly ready: Promise<void>;
  readonly #id = randomId();
  readonly #parts: QueueParts;
  readonly #persistence: Persistence | undefined;
  #added = 0;
  #status: Status = 'open';
  #cause: unknown;
  #closing: Promise<void> | undefined;
  #released: Promise<void> = Promise.resolve();

  constructor(options: JobQueueOptions<H, MaxSize, Rule> = {}) {
    const settings = readSettings(options, JobQueue.defaultStore);
    const { store, duplicates, key = (item: unknown) => item } = settings;
    this.name = settings.name ?? this.#id;

    const wake = (): void => runner.wake();
    const halt = (error: unknown): void => this.#halt(error);
    const reporter = new Reporter(this.name, settings.log);
    const gate = new Gate(settings, this.name, wake);
    const roster = new Roster(settings, gate, reporter);
    const keyOf = duplicates === 'allow' ? () => undefined : key;
    this.#parts = { settings, reporter, gate, roster, keyOf, wake, halt };
    if (store) this.#persistence = new Persistence(store, this.name, this.#parts);
    const runner = new Runner(this, this.#parts, this.#persistence);
    this.ready = optional(Promise.resolve(this.#persistence?.opened).then(() => {}));
  }

  /** Jobs that have not ended: waiting, backing off or running. */
  get size(): number {
    return this.#parts.roster.size;
  }

  /** How many ms the queue rests once it has emptied. */
  get sleep(): number {
    return this.#parts.gate.sleep;
  }

  set sleep(ms: number) {
    this.#require('open');
    checkNonNegative('sleep', ms);
    this.#parts.gate.sleep = ms;
  }

  /** Queues a job, which never runs inside this call. `undefined` means full, or a duplicate. */
  add<Name extends keyof H & string>(
    handler: Name,
    item: ItemOf<H[Name]>,
    options?: AddOptions<ItemOf<H[Name]>>,
  ): Job<ItemOf<H[Name]>, ResultOf<H[Name]>> | Refusal<MaxSize, Rule>;
  add<Item, Result>(
    handler: JobHandler<Item, Result>,
    item?: Item,
    options?: AddOptions<Item>,
  ): Job<Item, Awaited<Result>> | Refusal<MaxSize, Rule>;
  add(
    handler: string | JobHandler,
    item?: unknown,
    options: AddOptions = NO_OPTIONS,
  ): Job | undefined {
    const { settings, roster, reporter, keyOf, wake } = this.#parts;
    this.#require('open');
    const name = typeof handler === 'string' ? handler : undefined;
    const run = this.#findHandler(handler);
    const { onError, signal } = this.#checkAddOptions(options);
    const text = this.#persistence && encodeItem(item);
    const key = keyOf(item);
    if (roster.size >= settings.maxSize || roster.line.refuses(name, key)) return undefined;

    // A stored job gets a copy, so that it runs the same with and without a crash in between.
    const job = new QueuedJob(name, run, text ? decodeItem(text) : item, this.#id, this.#added++);
    if (signal?.aborted) return job.rejectAtOnce(signal.reason);
    job.key = key;
    job.onError = onError;
    if (signal) this.#discardOnAbort(job, signal);
    roster.enlist(job);
    if (text) this.#persistence?.add(job, text);
    reporter.log('added', job);
    wake();
    return job;
  }

  /** Starts no more jobs until `resume`. Running ones finish. */
  pause(): void {
    this.#require('open');
    this.#parts.gate.setPaused(true);
  }

  resume(): void {
    this.#require('open', 'closing');
    this.#parts.gate.setPaused(false);
  }

  /** Resolves when no job is left, the restored ones included. */
  idle(): Promise<void> {
    return optional(this.ready.then(() => this.#parts.roster.whenIdle()));
  }

  /** Discards the waiting jobs and carries on. Resolves once the store has caught up. */
  clear(): Promise<void> {
    this.#require('open');
    const reason = abortError(`The job queue ${describe(this.name)} was cleared`);
    this.#persistence?.clearUnrestored();
    for (const job of this.#parts.roster.all()) {
      if (job.phase === 'waiting' || job.phase === 'claimed') this.#discard(job, reason);
    }
    return optional(this.#persistence?.flush() ?? Promise.resolve());
  }

  /** Takes no more jobs, finishes those queued, and removes the stored state if no job is left in it. */
  close(): Promise<void> {
    if (this.#closing) return this.#closing;
    this.#require('open');
    this.#status = 'closing';
    const finish = (): Promise<void> => {
      this.#require('closing');
      return this.#end('closed');
    };
    return (this.#closing = optional(this.idle().then(finish)));
  }

  /** Halts, keeps the stored jobs and releases the store. Harmless on a queue that has ended. */
  stop(): Promise<void> {
    return this.#isLive ? this.#end('stopped') : this.#released;
  }

  /** Aborts the running jobs and discards all, the stored ones too. */
  destroy(): Promise<void> {
    if (this.#status === 'destroyed') return this.#released;
    this.#require('open', 'closing');
    return this.#end('destroyed');
  }

  /** Returns a function that unsubscribes. */
  on<Type extends keyof JobQueueEvents>(
    type: Type,
    handler: Listener<JobQueueEvents[Type]>,
  ): () => void {
    return this.#parts.reporter.events.on(type, handler);
  }

  off<Type extends keyof JobQueueEvents>(
    type: Type,
    handler: Listener<JobQueueEvents[Type]>,
  ): void {
    this.#parts.reporter.events.off(type, handler);
  }

  get #isLive(): boolean {
    return this.#status === 'open' || this.#status === 'closing';
  }

  #require(status: Status, orStatus?: Status): void {
    if (this.#status === status || this.#status === orStatus) return;
    const cause = this.#cause;
    const reason = cause instanceof Error ? `: ${cause.message}` : '';
    throw new Error(`The job queue ${describe(this.name)} is ${this.#status}${reason}`, { cause });
  }

  #findHandler(handler: string | JobHandler): JobHandler {
    if (typeof handler === 'function') {
      if (!this.#persistence) return handler;
      throw new TypeError('A function cannot be stored: pass the name of one of the handlers');
    }
    const { handlers } = this.#parts.settings;
    const run = handlers.get(handler);
    if (run) return run;
    const names = [...handlers.keys()].map(describe).join(', ') || 'none';
    refuse('handler', `a function or the name of a handler (${names})`, handler, 'string');
  }

  #checkAddOptions(options: AddOptions): AddOptions {
    checkObject('options', options);
    checkSignal(options.signal);
    if (options.onError !== undefined) {
      checkFunction('onError', options.onError);
      if (this.#persistence)
        throw new TypeError("A job's own onError cannot be stored: give the queue one");
    }
    return options;
  }

  #discardOnAbort(job: QueuedJob, signal: AbortSignal): void {
    job.unwatch = watchAbort(signal, () => this.#discard(job, signal.reason));
  }

  #discard(job: QueuedJob, reason: unknown): void {
    if (job.phase === 'ended') return;
    job.saving?.settle(false, reason);
    this.#persistence?.remove(job, { ok: false, value: reason });
    this.#parts.roster.dismiss(job, reason);
  }

  #halt(error: unknown): void {
    if (!this.#isLive) return;
    this.#cause = error;
    // The cause is reported once, here; a later `stop()` has nothing to add.
    this.#released = this.#end('broken', error).catch(() => {});
    this.#parts.reporter.error(error);
  }

  #end(status: Status, cause?: unknown): Promise<void> {
    const { roster, gate } = this.#parts;
    this.#status = status;
    roster.announcesIdle = false;
    const how = status === 'destroyed' ? 'discard' : status === 'closed' ? 'removeIfEmpty' : 'keep';
    if (this.#persistence) this.#released = optional(this.#persistence.close(how));
    const reason = cause ?? abortError(`The job queue ${describe(this.name)} was ${status}`);
    for (const job of roster.all()) {
      if (status === 'destroyed') job.saving?.settle(false, reason);
      roster.dismiss(job, reason);
    }
    gate.dispose();
    return this.#released;
  }
}
