import type { FullChange } from '../store-extras.js';
import type { StoredJob } from '../store.js';

/**
 * What the database should hold, by this tab's own writes and the news. Two numbers then show
 * whether a tab has died between writing and telling, without reading every row.
 */
export class Tally {
  /** Every add and every requeue takes a position. */
  position: number;
  readonly #handlers = new Map<string, string>();

  constructor(jobs: readonly StoredJob[], position: number) {
    this.position = position;
    for (const job of jobs) this.note({ type: 'add', job });
  }

  handlerOf(id: string): string | undefined {
    return this.#handlers.get(id);
  }

  note(change: FullChange): void {
    if (change.type === 'add') this.#handlers.set(change.job.id, change.job.handler);
    else if (change.type === 'remove') this.#handlers.delete(change.id);
    else if (change.type === 'clear') this.#handlers.clear();
  }

  matches({ count, position }: { count: number; position: number }): boolean {
    return count === this.#handlers.size && position === this.position;
  }
}
