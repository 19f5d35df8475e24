import type { Scope } from '../scheduler/scope.js';
import type { Lifecycle } from './life/lifecycle.js';
import type { Owner } from './life/queued-job.js';
import type { Reporter } from './reporter.js';
import type { Settings } from './settings.js';
import { Adoption } from './storage/adoption.js';
import { JobStorage } from './storage/job-storage.js';
import { StoreWriter } from './storage/store-writer.js';
import type { FullWatcher } from './store-extras.js';
import type { JobStore, StoreSession } from './store.js';
import { Mirror } from './tabs/mirror.js';
import { MissingJobs } from './tabs/missing-jobs.js';
import { SharedTab, type QueueControls } from './tabs/shared-tab.js';
import { Turn } from './tabs/turn.js';

export interface StoreConnection {
  /** From the queue to the store. */
  readonly storage: JobStorage;
  /** From the store to the queue. */
  readonly mirror: Mirror;
  readonly tab: SharedTab;
  readonly turn: Turn;
}

/** Opens the queue's store, and wires up both directions. */
export function connectStore(
  settings: Settings,
  life: Lifecycle,
  scope: Scope,
  reporter: Reporter,
  queue: Owner & QueueControls,
): StoreConnection {
  const troubled = (error: unknown): void => reporter.error(error);
  const open = (): Promise<StoreSession> =>
    (settings.store as JobStore).open(settings.name as string, watcher);
  const turn = new Turn(false);
  const adoption = new Adoption(settings, queue, reporter);
  const writer = new StoreWriter(scope, troubled);
  const storage = new JobStorage(open, writer, life, adoption, settings, troubled);
  const missing = new MissingJobs((job, reason) => {
    storage.forget(job, reason);
    queue.wake();
  });
  const mirror = new Mirror(settings, life, storage, adoption, missing, turn);
  const tab = new SharedTab([...settings.handlers.keys()], life, storage, missing, turn, queue);

  const watcher: FullWatcher = {
    restored(records, working) {
      mirror.restored(records, working);
      queue.wake();
    },
    changed(change) {
      mirror.changed(change);
      queue.wake();
    },
    lost(error) {
      writer.abandon(error);
      queue.halt(error);
    },
    troubled,
    tab,
  };
  storage.opened.catch((error) => queue.halt(error));
  return { storage, mirror, tab, turn };
}
