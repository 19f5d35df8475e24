import type { FullChange, RestoredJob } from '../../jobs/store-extras.js';
import type { StoredJob } from '../../jobs/store.js';
import { ChurnMap } from '../../support/churn-map.js';

/** What a job's line in a compacted journal takes beyond the job itself. */
const RECORD_OVERHEAD = 40;

interface Entry {
  job: RestoredJob;
  readonly position: number;
  readonly bytes: number;
}

/** The jobs that a journal's changes add up to, in order. */
export class LiveJobs {
  /** About how large the journal would be once compacted. */
  bytes = 0;
  size = 0;
  readonly #entries = new ChurnMap<string, Entry>();
  #positions = 0;

  toArray(): RestoredJob[] {
    const entries = this.#entries.values().sort((a, b) => a.position - b.position);
    return entries.map(({ job }) => job);
  }

  has(id: string): boolean {
    return this.#entries.get(id) !== undefined;
  }

  apply(change: FullChange): void {
    switch (change.type) {
      case 'add':
        return this.#append(change.job);
      case 'requeue':
        if (this.has(change.job.id)) this.#append(change.job);
        return;
      case 'attempt': {
        const entry = this.#entries.get(change.id);
        if (entry) entry.job = { ...entry.job, attempts: change.attempts, crashes: change.crashes };
        return;
      }
      case 'remove':
        return this.#remove(change.id);
      case 'clear':
        this.#entries.clear();
        this.size = this.bytes = 0;
    }
  }

  #append(job: StoredJob): void {
    this.#remove(job.id);
    const bytes = Buffer.byteLength(JSON.stringify(job)) + RECORD_OVERHEAD;
    this.#entries.set(job.id, { job, position: this.#positions++, bytes });
    this.size++;
    this.bytes += bytes;
  }

  #remove(id: string): void {
    const entry = this.#entries.get(id);
    if (!entry) return;
    this.size--;
    this.bytes -= entry.bytes;
    this.#entries.delete(id);
  }
}
