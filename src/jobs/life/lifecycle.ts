import type { DuplicateRule } from '../../queue/types.js';
import { LazyPromise } from '../../support/lazy-promise.js';
import type { Reporter } from '../reporter.js';
import { JobSet } from './job-set.js';
import type { Phase, QueuedJob } from './queued-job.js';
import { WaitingLine } from './waiting-line.js';

/** What a queue's waits have to hear of its jobs. */
export interface Waits {
  cancelBackoff(job: QueuedJob): void;
  startResting(): void;
}

/** `phase` is read-only everywhere else. */
function setPhase(job: QueuedJob, phase: Phase): void {
  (job as { phase: Phase }).phase = phase;
}

/**
 * The one owner of a job's life: every change of phase is a method here.
 *
 *             admit           claim            start           finish             settle
 *     (new) --------> waiting -----> claimed --------> running ------> finishing -------> ended
 *                      ^ | ^                              |
 *                      | v +----------- putBack ----------+        dismiss: any phase -> ended
 *                   elsewhere
 *
 * `claimed`: its attempt is being written. `finishing`: its removal is. `elsewhere`: another tab
 * runs it.
 */
export class Lifecycle {
  /** Off once the queue has ended, when running out of jobs no longer means that they are done. */
  announcesIdle = true;
  readonly #line: WaitingLine;
  /** What counts towards the concurrency. A dismissed job stays until its handler returns. */
  readonly #slots = new JobSet();
  readonly #waits: Waits;
  readonly #reporter: Reporter;
  #size = 0;
  #idle: LazyPromise<void> | undefined;

  constructor(duplicates: DuplicateRule, waits: Waits, reporter: Reporter) {
    this.#line = new WaitingLine(duplicates);
    this.#waits = waits;
    this.#reporter = reporter;
  }

  /** How many jobs have not ended. */
  get size(): number {
    return this.#size;
  }

  get hasWaiting(): boolean {
    return this.#line.size > 0;
  }

  get slotsInUse(): number {
    return this.#slots.size;
  }

  holdsSlot(job: QueuedJob): boolean {
    return this.#slots.has(job);
  }

  isDuplicate(handler: string | undefined, key: unknown): boolean {
    return this.#line.refuses(handler, key);
  }

  whenIdle(): Promise<void> {
    return this.#size === 0 ? Promise.resolve() : (this.#idle ??= new LazyPromise()).promise;
  }

  /** The jobs in a slot, then those in the line. */
  all(): QueuedJob[] {
    return this.#slots.jobs.filter((job) => !job.isOver).concat(this.#line.toArray());
  }

  admit(job: QueuedJob): void {
    this.#size++;
    this.#line.putAtTail(job);
  }

  /** Ends a job that was never admitted. */
  turnAway(job: QueuedJob, reason: unknown): void {
    setPhase(job, 'ended');
    job.saving = new LazyPromise();
    job.saving.settle(false, reason);
    job.settle(false, reason);
    job.abort(reason);
  }

  /** Gives the next waiting job a slot. */
  claim(): QueuedJob {
    const job = this.#line.take();
    setPhase(job, 'claimed');
    this.#slots.add(job);
    return job;
  }

  start(job: QueuedJob): void {
    setPhase(job, 'running');
    job.countAttempt();
    this.#reporter.log('started', job);
  }

  putBack(job: QueuedJob, at: 'head' | 'tail'): void {
    this.#slots.delete(job);
    setPhase(job, 'waiting');
    if (at === 'head') this.#line.putAtHead(job);
    else this.#line.putAtTail(job);
  }

  /** Follows another tab, which has started or requeued the job. It stays in the line. */
  follow(job: QueuedJob, phase: 'elsewhere' | 'waiting'): void {
    setPhase(job, phase);
  }

  /** Empties the line, for the caller to put each job back in a new order. */
  takeLine(): QueuedJob[] {
    return this.#line.takeAll();
  }

  freeSlot(job: QueuedJob): void {
    this.#slots.delete(job);
  }

  /** First half of a job's end: it will not run again. */
  finish(job: QueuedJob): void {
    const { phase } = job;
    setPhase(job, 'finishing');
    job.unwatch?.();
    if (phase === 'waiting' || phase === 'elsewhere') {
      this.#line.forget(job);
      this.#waits.cancelBackoff(job);
    }
  }

  /** Second half: it is counted out and its promise settles. `announce` may add more jobs. */
  settle(job: QueuedJob, ok: boolean, value: unknown, announce?: 'done' | 'failed'): void {
    setPhase(job, 'ended');
    this.#size--;
    job.settle(ok, value);
    if (announce) this.#reporter[announce](job, value);
    if (this.#size > 0) return;
    this.#waits.startResting();
    this.#idle?.settle(true);
    this.#idle = undefined;
    if (this.announcesIdle) this.#reporter.idle();
  }

  /** Ends a job that did not get to finish. */
  dismiss(job: QueuedJob, reason: unknown): void {
    if (job.isOver) return;
    this.finish(job);
    job.abort(reason);
    this.#reporter.log('discarded', job, reason);
    this.settle(job, false, reason);
  }
}
