import { ChurnMap } from '../../support/churn-map.js';
import type { Failure } from '../failed-record.js';
import { decodeItem } from '../item-text.js';
import type { FailedJob } from '../job.js';

/**
 * `order` tells when a session first saw a job, so a job that outlived a restart can come out behind
 * one that was added after it. Among the jobs that one queue added, the serials in the ids are exact.
 */
function inFirstOrder(failures: Failure[]): Failure[] {
  const adderOf = ({ job: { id } }: Failure): string => id.slice(0, id.lastIndexOf('-'));
  const serialOf = ({ job: { id } }: Failure): number => Number(id.slice(id.lastIndexOf('-') + 1));
  failures.sort((a, b) => a.order - b.order);
  const lastFirst = new Map<string, Failure[]>(failures.map((failure) => [adderOf(failure), []]));
  for (const failure of [...failures].reverse()) lastFirst.get(adderOf(failure))?.push(failure);
  for (const group of lastFirst.values()) group.sort((a, b) => serialOf(b) - serialOf(a) || 0);
  return failures.map((failure) => lastFirst.get(adderOf(failure))?.pop() as Failure);
}

export const toFailedJob = ({ job, error, failedAt }: Failure): FailedJob => ({
  id: job.id,
  handler: job.handler,
  item: decodeItem(job.item),
  attempts: job.attempts,
  error: { ...error },
  failedAt,
});

/** The failed jobs that are kept aside. They age by the calendar, as they must across restarts. */
export class FailedJobs {
  readonly #keepFor: number;
  readonly #byId = new ChurnMap<string, Failure>();
  /** No kept job failed before this. */
  #earliest = Infinity;

  constructor(keepFor: number) {
    this.#keepFor = keepFor;
  }

  get(id: string): Failure | undefined {
    return this.#byId.get(id);
  }

  put(failure: Failure): void {
    this.#byId.set(failure.job.id, failure);
    this.#earliest = Math.min(this.#earliest, failure.failedAt);
  }

  delete(id: string): void {
    this.#byId.delete(id);
  }

  /** All, or those with these ids, in the order in which they were first queued. */
  list(ids?: readonly string[]): Failure[] {
    if (!ids) return inFirstOrder(this.#byId.values());
    return inFirstOrder([...new Set(ids)].flatMap((id) => this.#byId.get(id) ?? []));
  }

  /** Takes out those whose time is over, and gives their ids. */
  expire(): string[] {
    const limit = Date.now() - this.#keepFor;
    if (this.#earliest > limit) return [];
    const expired: string[] = [];
    this.#earliest = Infinity;
    for (const { job, failedAt } of this.#byId.values()) {
      if (failedAt <= limit) expired.push(job.id);
      else this.#earliest = Math.min(this.#earliest, failedAt);
    }
    for (const id of expired) this.delete(id);
    return expired;
  }
}
