import { LazyPromise } from '../../support/lazy-promise.js';
import type { Gate } from '../running/gate.js';
import { Line } from './waiting-line.js';
import type { QueuedJob } from './queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Settings } from '../settings.js';
import { Slots } from './job-set.js';

/** The jobs that have not ended: where each one is, and how it leaves. */
export class Roster {
  size = 0;
  /** Off once the queue has ended, when running out of jobs no longer means that they are done. */
  announcesIdle = true;
  readonly line: Line;
  /** Jobs that occupy a slot. One that is aborted keeps its slot until its handler returns. */
  readonly active = new Slots();
  readonly #gate: Gate;
  readonly #reporter: Reporter;
  #idle: LazyPromise<void> | undefined;

  constructor(settings: Settings, gate: Gate, reporter: Reporter) {
    this.line = new Line(settings.duplicates);
    this.#gate = gate;
    this.#reporter = reporter;
  }

  whenIdle(): Promise<void> {
    return this.size === 0 ? Promise.resolve() : (this.#idle ??= new LazyPromise()).promise;
  }

  /** The jobs in a slot, then those in the line. */
  all(): QueuedJob[] {
    return this.active.jobs.filter((job) => job.phase !== 'ended').concat(this.line.toArray());
  }

  enlist(job: QueuedJob): void {
    this.size++;
    this.line.putAtTail(job);
  }

  /** First half of a job's end: it will not run again. */
  retire(job: QueuedJob): void {
    const { phase } = job;
    job.phase = 'ended';
    job.unwatch?.();
    if (phase === 'waiting' || phase === 'elsewhere') {
      this.line.forget(job);
      this.#gate.cancelBackoff(job);
    }
  }

  /** Second half: it is counted out and its promise settles. `announce` may add more jobs. */
  settle(job: QueuedJob, ok: boolean, value: unknown, announce?: 'done' | 'failed'): void {
    this.size--;
    job.settle(ok, value);
    if (announce) this.#reporter[announce](job, value);
    if (this.size > 0) return;
    this.#gate.startResting();
    this.#idle?.settle(true);
    this.#idle = undefined;
    if (this.announcesIdle) this.#reporter.idle();
  }

  /** Ends a job that did not get to finish. Returns false if it had ended already. */
  dismiss(job: QueuedJob, reason: unknown): boolean {
    if (job.phase === 'ended') return false;
    this.retire(job);
    job.abort(reason);
    this.#reporter.log('discarded', job, reason);
    this.settle(job, false, reason);
    return true;
  }
}
