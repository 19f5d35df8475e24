// A failed job is stored as any job is, so every store can keep one. Only its item differs:
// `{"$":["failed", details, item]}`. A reader that does not know that kind keeps the job unrun.
import { summarizeError, type ErrorSummary } from './error-summary.js';
import { decodeItem } from './item-text.js';
import type { StoredJob } from './store.js';

const PREFIX = '{"$":["failed",';

interface Details {
  readonly error: ErrorSummary;
  readonly failedAt: number;
  /** Sorts failed jobs as they were first queued. */
  readonly order: number;
}

export interface Failure extends Details {
  /** The job as it was stored while it was live. */
  readonly job: StoredJob;
}

export const isFailedRecord = ({ item }: StoredJob): boolean => item.startsWith(PREFIX);

export const toFailedRecord = ({ job, error, failedAt, order }: Failure): StoredJob => ({
  ...job,
  item: `${PREFIX}${JSON.stringify({ error, failedAt, order })},${job.item}]}`,
});

/** `undefined` for a live job, and for a record that cannot be read. */
export function readFailure(record: StoredJob): Failure | undefined {
  try {
    if (!isFailedRecord(record)) return undefined;
    const { id, handler, attempts } = record;
    const [, { error, failedAt, order }, content] = (
      JSON.parse(record.item) as { $: [string, Details, unknown] }
    ).$;
    const job = { id, handler, item: JSON.stringify(content), attempts };
    decodeItem(job.item);
    if (!Number.isFinite(failedAt) || !Number.isFinite(order)) return undefined;
    return { job, error: summarizeError(error), failedAt, order };
  } catch {
    return undefined;
  }
}
