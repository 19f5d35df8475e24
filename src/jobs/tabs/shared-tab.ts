import type { Lifecycle } from '../life/lifecycle.js';
import type { QueuedJob } from '../life/queued-job.js';
import type { JobStorage } from '../storage/job-storage.js';
import type { Attempt, FrontJob, Tab } from '../store-extras.js';
import type { MissingJobs } from './missing-jobs.js';
import type { Turn } from './turn.js';

/** What a store may ask of the rest of the queue. */
export interface QueueControls {
  /** Has it look for work. */
  wake(): void;
  endBackoffs(): void;
  halt(error: unknown): void;
}

/** The queue's side of its talk with a store that is shared between tabs. */
export class SharedTab implements Tab {
  readonly handlers: readonly string[];
  retryElsewhere: (() => void) | undefined;
  readonly #life: Lifecycle;
  readonly #storage: JobStorage;
  readonly #missing: MissingJobs;
  readonly #turn: Turn;
  readonly #controls: QueueControls;

  constructor(
    handlers: readonly string[],
    life: Lifecycle,
    storage: JobStorage,
    missing: MissingJobs,
    turn: Turn,
    controls: QueueControls,
  ) {
    this.handlers = handlers;
    this.#life = life;
    this.#storage = storage;
    this.#missing = missing;
    this.#turn = turn;
    this.#controls = controls;
  }

  get hasEnded(): boolean {
    return this.#storage.isClosed;
  }

  link(retryElsewhere: () => void): void {
    this.retryElsewhere = retryElsewhere;
    this.#storage.isShared = this.#missing.awaitsNews = true;
  }

  retryNow(): void {
    this.#controls.endBackoffs();
  }

  suspend(): void {
    this.#turn.suspend();
  }

  expectLosses(): void {
    this.#storage.expectLosses();
  }

  attemptsUnderWay(): Attempt[] {
    const jobs = this.#life.all().filter((job) => job.isUnderWay);
    return jobs.map(({ id, attempt, phase }) => [id, phase === 'claimed' ? attempt + 1 : attempt]);
  }

  frontJobs(): FrontJob[] {
    const { next } = this.#life;
    const started = this.#startedElsewhere();
    const isOverlooked = (job: QueuedJob): boolean =>
      job === next && job.attempt === 0 && started.every(({ position }) => position > job.position);
    return (next ? [...started, next] : started).map((job) => ({
      id: job.id,
      handler: job.handler as string,
      isOverlooked: isOverlooked(job),
    }));
  }

  startLoan(handler: string): void {
    this.#turn.loan = { handler, isEnding: false };
    // Whoever started these has gone, or this tab would not have got the loan.
    for (const job of this.#startedElsewhere())
      if (job.handler === handler) this.#life.putBack(job, 'head');
    this.#controls.wake();
  }

  endLoan(): boolean {
    if (this.#turn.loan) this.#turn.loan.isEnding = true;
    if (this.#life.isAnyUnderWay) return false;
    this.#turn.loan = undefined;
    return true;
  }

  #startedElsewhere(): QueuedJob[] {
    return this.#life.elsewhere.filter((job) => !this.#missing.has(job));
  }
}
