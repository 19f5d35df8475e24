import { Queue } from '../../queue/queue.js';
import { LazyPromise, optional } from '../../support/lazy-promise.js';
import { isThenable } from '../../support/thenable.js';
import { decodeItem } from '../item-text.js';
import type { Lifecycle } from '../life/lifecycle.js';
import type { QueuedJob } from '../life/queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Settings } from '../settings.js';
import type { JobStorage } from '../storage/job-storage.js';
import { chancesLeft, crashLimitError } from './crash-limit.js';
import type { Gate } from './gate.js';
import { limitTime } from './time-limit.js';
import { TimeSlice } from './time-slice.js';

const HELD_CLAIMS = 'held claims';

/** An attempt may have used its item up. The next must run the same with or without a crash between. */
function restoreItem(job: QueuedJob): void {
  if (job.stored) job.item = decodeItem(job.stored.text);
}

/** Starts waiting jobs, and decides what follows each attempt: an end, a retry or a requeue. */
export class Runner {
  /** Whether this session is the one that runs jobs. */
  isWorking: boolean;
  readonly #settings: Settings;
  readonly #life: Lifecycle;
  readonly #gate: Gate;
  readonly #storage: JobStorage | undefined;
  readonly #reporter: Reporter;
  /** Ends the queue because it cannot go on. */
  readonly #halt: (error: unknown) => void;
  readonly #slice: TimeSlice;
  /** Jobs whose attempt is written, and which are about to start. */
  readonly #claimed = new Queue<QueuedJob>();
  /** A job on its last chance runs alone, so that it is not blamed for another's crash. */
  #isAlone = false;
  #isWoken = false;
  #noneRunning: LazyPromise<void> | undefined;

  constructor(
    settings: Settings,
    life: Lifecycle,
    gate: Gate,
    storage: JobStorage | undefined,
    reporter: Reporter,
    halt: (error: unknown) => void,
  ) {
    this.isWorking = !storage;
    this.#settings = settings;
    this.#life = life;
    this.#gate = gate;
    this.#storage = storage;
    this.#reporter = reporter;
    this.#halt = halt;
    this.#slice = new TimeSlice(settings.budget, () => this.#pump());
  }

  /** Looks for work, soon but never inside the call. */
  wake(): void {
    if (this.#isWoken) return;
    this.#isWoken = true;
    void Promise.resolve().then(this.#onWoken);
  }

  /** Starts no more jobs, and resolves once no attempt is running. */
  windDown(): Promise<void> {
    this.#gate.shut();
    this.wake();
    return (this.#noneRunning ??= new LazyPromise()).promise;
  }

  readonly #onWoken = (): void => {
    this.#isWoken = false;
    this.#pump();
  };

  #pump(): void {
    const life = this.#life;
    if (this.#noneRunning && !life.isAnyRunning) this.#noneRunning.settle(true);
    if (!this.isWorking) return;
    try {
      for (;;) {
        const isClaimed = this.#claimed.size > 0;
        if (!isClaimed && !this.#canClaim()) return;
        if (!this.#gate.isOpen()) return this.#doubtClaims();
        if (this.#storage && !isClaimed) this.#claim(this.#storage, life.claim());
        else if (this.#slice.hasRoom()) this.#start(this.#claimed.get() ?? life.claim());
        else return;
      }
    } catch (error) {
      // Only a scheduler that was disposed of throws here, and without it no wait can end.
      this.#halt(error);
    }
  }

  #canClaim(): boolean {
    const { slotsInUse, next } = this.#life;
    if (!next || slotsInUse >= this.#settings.concurrency) return false;
    if (!this.#storage || slotsInUse === 0) return true;
    return !this.#isAlone && chancesLeft(next, this.#settings) !== 1;
  }

  #claim(storage: JobStorage, job: QueuedJob): void {
    const chances = chancesLeft(job, this.#settings);
    if (chances <= 0) return this.#finish(job, false, crashLimitError(job));
    this.#isAlone = chances === 1;
    storage.claim(job, () => {
      this.#claimed.put(job);
      this.wake();
    });
  }

  /** The gate closed while these attempts were being written, so they must not count. */
  #doubtClaims(): void {
    const { scope } = this.#gate;
    if (!this.#gate.isHeld()) return this.#giveUpClaims();
    // A state that is over by the next tick is not worth two more writes.
    if (this.#claimed.size > 0 && !scope.has(HELD_CLAIMS))
      scope.delay(HELD_CLAIMS, 0, () => this.#gate.isHeld() && this.#giveUpClaims());
  }

  #giveUpClaims(): void {
    for (let job; (job = this.#claimed.get());) {
      if (job.phase !== 'claimed') continue;
      this.#storage?.markWaiting(job);
      this.#life.putBack(job, 'head');
    }
  }

  #start(job: QueuedJob): void {
    if (job.phase !== 'claimed') return;
    this.#life.start(job);
    let result: unknown;
    try {
      const { run } = job;
      result = run(job.item, job);
      if (isThenable(result)) result = Promise.resolve(result);
    } catch (error) {
      return void this.#fail(job, error);
    }
    if (result instanceof Promise) this.#await(job, result);
    else this.#finish(job, true, result);
  }

  #await(job: QueuedJob, result: Promise<unknown>): void {
    const { timeout } = this.#settings;
    if (timeout !== undefined) result = limitTime(job, optional(result), timeout, this.#gate.scope);
    result.then(
      (value) => {
        this.#finish(job, true, value);
        this.#pump();
      },
      (error) => this.#fail(job, error),
    );
  }

  async #fail(job: QueuedJob, error: unknown): Promise<void> {
    const onError = job.onError ?? this.#settings.onError;
    try {
      if (!job.isOver && onError) {
        restoreItem(job);
        if ((await onError(job, error)) === true) this.#requeue(job, error);
      } else if (!job.isOver) {
        const delay = this.#settings.retry?.(job.attempt, error) ?? false;
        if (delay !== false) this.#retry(job, error, delay);
      }
    } catch (callbackError) {
      this.#reporter.error(callbackError);
    }
    if (this.#life.holdsSlot(job)) this.#finish(job, false, error);
    this.wake();
  }

  #requeue(job: QueuedJob, error: unknown): void {
    if (job.isOver) return;
    const { keyOf } = this.#settings;
    job.key = keyOf(job.item);
    this.#storage?.requeue(job);
    this.#life.putBack(job, 'tail');
    // A job that is requeued for ever must let the host run, however little time it takes.
    this.#slice.end();
    this.#reporter.retry(job, error, 0);
  }

  #retry(job: QueuedJob, error: unknown, delay: number): void {
    if (job.isOver) return;
    try {
      this.#gate.backOff(job, delay);
    } catch (disposed) {
      return this.#halt(disposed);
    }
    restoreItem(job);
    this.#life.putBack(job, 'head');
    this.#reporter.retry(job, error, delay);
  }

  #finish(job: QueuedJob, ok: boolean, value: unknown): void {
    const life = this.#life;
    life.freeSlot(job);
    if (job.isOver) return;
    const event = ok ? 'done' : 'failed';
    if (!this.#storage) return life.settle(job, ok, value, event);
    // With a store, `done` waits for the removal, so that exiting right after it repeats nothing.
    life.finish(job);
    const settle = (): void => life.settle(job, ok, value, event);
    if (ok) this.#storage.remove(job, { ok, value }, settle);
    else this.#storage.fail(job, value, settle);
  }
}
