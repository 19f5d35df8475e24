// What tabs tell each other. A message is an array of changes, since tabs of release 0.1.0 listen
// too. Those pass over an entry of a type that they do not know.
import { isFailedRecord } from '../failed-record.js';
import type { FullChange, RestoredJob } from '../store-extras.js';
import type { StoredJob } from '../store.js';
import { packOutcome, unpackOutcome, type PackedOutcome } from './outcome-transfer.js';

export type Entry =
  /** To release 0.1.0, a job that is back from `failed()` is a new one. */
  | { type: 'add'; job: StoredJob; isBack?: true }
  | { type: 'failed'; id: string }
  | { type: 'attempt'; id: string; attempts: number; waits?: boolean; crashes?: number }
  | { type: 'requeue'; job: StoredJob }
  | { type: 'remove'; id: string; outcome?: PackedOutcome }
  | { type: 'clear' }
  /** A removal that is told again, for a tab that was in the back/forward cache. */
  | { type: 'recap'; id: string; outcome: PackedOutcome }
  /** Starts every message but those of release 0.1.0. */
  | { type: 'hello' }
  | { type: 'retry-now' | 'away' | 'back' };

export interface Heard {
  readonly entry: Entry;
  readonly isFromOldRelease: boolean;
}

export function toEntry(change: FullChange): Entry {
  if (change.type === 'add' && isFailedRecord(change.job))
    return { type: 'failed', id: change.job.id };
  if (change.type === 'requeue' && change.job.attempts === 0)
    return { type: 'add', job: change.job, isBack: true };
  if (change.type === 'remove' && change.outcome)
    return { ...change, outcome: packOutcome(change.outcome) };
  return change;
}

/** News can be late, so a job that an entry brings is looked up: another tab may have run it since. */
export function idToLookUp(entry: Entry): string | undefined {
  if (entry.type === 'add') return entry.job.id;
  return entry.type === 'failed' || entry.type === 'recap' ? entry.id : undefined;
}

/** `stored` is the job as it was looked up. */
export function toChanges({ entry, isFromOldRelease }: Heard, stored?: RestoredJob): FullChange[] {
  const added: FullChange[] = stored ? [{ type: 'add', job: stored }] : [];
  switch (entry.type) {
    case 'add':
      return stored && entry.isBack ? [{ type: 'requeue', job: entry.job }] : added;
    case 'failed':
      return added;
    case 'attempt':
      return [{ ...entry, waits: entry.waits === true }];
    case 'remove':
      return [
        {
          ...entry,
          outcome: entry.outcome && unpackOutcome(entry.outcome),
          erases: isFromOldRelease,
        },
      ];
    case 'recap':
      if (stored && !isFailedRecord(stored)) return [];
      return [{ type: 'remove', id: entry.id, outcome: unpackOutcome(entry.outcome) }, ...added];
    case 'requeue':
    case 'clear':
      return [entry];
    default:
      return [];
  }
}
