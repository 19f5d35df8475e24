import type { DuplicateRule } from '../../queue/types.js';
import { abortError } from '../../support/abort.js';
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
 *          admit           claim            start           finish             settle
 *   (new) ------> waiting -------> claimed -------> running ------> finishing -------> ended
 *                    ^                |                |
 *                    +--- putBack ----+----------------+
 *                    |                                        dismiss: any phase -> ended
 *                elsewhere <--- leaveToOthers: from waiting, claimed or running
 *
 * `claimed`: its attempt is being written. `finishing`: its removal is. `elsewhere`: another tab
 * runs it, or has ended it and not yet said how.
 */
export class Lifecycle {
  /** Off once the queue has ended, when running out of jobs no longer means that they are done. */
  announcesIdle = true;
  readonly #line: WaitingLine;
  /** What counts towards the concurrency. A dismissed job stays until its handler returns. */
  readonly #slots = new JobSet();
  readonly #finishing = new JobSet();
  readonly #elsewhere = new JobSet();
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

  /** The waiting job whose turn it is. */
  get next(): QueuedJob | undefined {
    return this.#line.peek();
  }

  get slotsInUse(): number {
    return this.#slots.size;
  }

  get isAnyRunning(): boolean {
    return this.#slots.jobs.some((job) => job.phase === 'running');
  }

  /** Whether this tab has started a job whose end is not written yet. */
  get isAnyUnderWay(): boolean {
    return this.#finishing.size > 0 || this.#slots.jobs.some((job) => !job.isOver);
  }

  get elsewhere(): readonly QueuedJob[] {
    return this.#elsewhere.jobs;
  }

  isDuplicate(handler: string | undefined, key: unknown): boolean {
    return this.#line.refuses(handler, key);
  }

  whenIdle(): Promise<void> {
    return this.#size === 0 ? Promise.resolve() : (this.#idle ??= new LazyPromise()).promise;
  }

  /** The jobs that are under way, then those that wait, in order. */
  all(): QueuedJob[] {
    const underWay = this.#slots.jobs
      .filter((job) => !job.isOver)
      .concat(this.#finishing.jobs, this.#elsewhere.jobs);
    return underWay.sort((a, b) => a.position - b.position).concat(this.#line.toArray());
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
    if (job.phase === 'elsewhere') this.#line.closeGaps();
    this.#elsewhere.delete(job);
    this.#slots.delete(job);
    setPhase(job, 'waiting');
    if (at === 'head') this.#line.putAtHead(job);
    else this.#line.putAtTail(job);
  }

  /** An attempt that is running here is aborted, and its outcome no longer counts. */
  leaveToOthers(job: QueuedJob): void {
    const from = job.phase;
    if (from === 'elsewhere') return;
    setPhase(job, 'elsewhere');
    if (from === 'waiting') this.#leaveLine(job);
    this.#slots.delete(job);
    this.#elsewhere.add(job);
    if (from === 'running') job.abort(abortError('Another tab has taken the job over'));
  }

  /** Jobs of equal rank keep their order. */
  sortLine(rankOf: (job: QueuedJob) => number): void {
    const ranked = this.#line.takeAll().map((job) => ({ job, rank: rankOf(job) }));
    for (const { job } of ranked.sort((a, b) => a.rank - b.rank)) this.#line.putAtTail(job);
  }

  freeSlot(job: QueuedJob): void {
    this.#slots.delete(job);
  }

  /** The job will not run again, and ends once its store knows. */
  finish(job: QueuedJob): void {
    this.#retire(job, 'finishing');
    this.#finishing.add(job);
  }

  /** Counts the job out and settles its promise. `announce` may add more jobs. */
  settle(job: QueuedJob, ok: boolean, value: unknown, announce?: 'done' | 'failed'): void {
    this.#retire(job, 'ended');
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
    this.#retire(job, 'ended');
    job.abort(reason);
    this.#reporter.log('discarded', job, reason);
    this.settle(job, false, reason);
  }

  #retire(job: QueuedJob, phase: 'finishing' | 'ended'): void {
    const from = job.phase;
    setPhase(job, phase);
    if (from === 'finishing') return this.#finishing.delete(job);
    if (from === 'ended') return;
    job.unwatch?.();
    if (from === 'claimed') this.#slots.delete(job);
    else if (from === 'elsewhere') this.#elsewhere.delete(job);
    else if (from === 'waiting') this.#leaveLine(job);
  }

  #leaveLine(job: QueuedJob): void {
    this.#line.forget(job);
    this.#waits.cancelBackoff(job);
  }
}
