import { describe } from '../../support/check.js';
import { decodeItem } from '../item-text.js';
import { QueuedJob, type Owner, type StoredState } from '../life/queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Settings } from '../settings.js';
import type { RestoredJob } from '../store-extras.js';

let lastOrder = 0;

/** Rises with each call and follows the calendar, so that it compares across tabs and restarts. */
export const nextOrder = (): number => (lastOrder = Math.max(lastOrder + 1, Date.now() * 1000));

export const storedState = (text: string, crashes = 0): StoredState => ({
  text,
  crashes,
  order: nextOrder(),
  outlivedFailure: undefined,
});

/** Makes jobs of stored records. One that cannot run here stays in the store, and is reported once. */
export class Adoption {
  readonly #settings: Settings;
  readonly #owner: Owner;
  readonly #reporter: Reporter;
  readonly #reported = new Set<string>();
  readonly #announcements: (QueuedJob | Error)[] = [];

  constructor(settings: Settings, owner: Owner, reporter: Reporter) {
    this.#settings = settings;
    this.#owner = owner;
    this.#reporter = reporter;
  }

  makeJob({ id, handler, item, attempts, crashes }: RestoredJob): QueuedJob | undefined {
    const { handlers, keyOf } = this.#settings;
    const run = handlers.get(handler);
    if (!run) return this.#refuse(id, `its handler ${describe(handler)} is unknown`);
    try {
      const job = new QueuedJob(handler, run, decodeItem(item), this.#owner, id);
      job.stored = storedState(item, crashes);
      job.attempt = attempts;
      job.key = keyOf(job.item);
      this.#announcements.push(job);
      return job;
    } catch (cause) {
      return this.#refuse(id, 'its item or key cannot be read', { cause });
    }
  }

  /** Follows another tab's requeue. What cannot be read here leaves the job as it was. */
  updateItem(job: QueuedJob, text: string): void {
    const { keyOf } = this.#settings;
    try {
      const item = decodeItem(text);
      Object.assign(job, { item, key: keyOf(item) });
      Object.assign(job.stored as StoredState, { text, crashes: 0 });
    } catch (error) {
      this.#reporter.error(error);
    }
  }

  /** Apart from `makeJob`, as a listener may add jobs: the line has to be in order first. */
  announce(): void {
    for (const news of this.#announcements.splice(0)) {
      if (news instanceof QueuedJob) this.#reporter.log('restored', news);
      else this.#reporter.error(news);
    }
  }

  #refuse(id: string, reason: string, options?: ErrorOptions): undefined {
    if (this.#reported.has(id)) return;
    this.#reported.add(id);
    this.#announcements.push(new Error(`The stored job ${id} is kept, but ${reason}`, options));
  }
}
