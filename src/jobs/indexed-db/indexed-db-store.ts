import { refuse } from '../../support/check.js';
import type { JobStore } from '../store.js';
import { Session } from './session.js';

/**
 * Keeps jobs in the IndexedDB database `tickwork:<name>`. Any tab may add jobs; one tab at a time
 * runs them, and another takes over when it closes or is frozen.
 */
export function indexedDbStore(name: string): JobStore {
  if (typeof name !== 'string' || !name) refuse('name', 'a non-empty string', name);
  return {
    async open(queue, watcher) {
      if (typeof indexedDB === 'undefined') {
        throw new Error(
          'indexedDbStore needs IndexedDB. In Node, use fileStore from tickwork/node',
        );
      }
      if (!globalThis.navigator?.locks) {
        throw new Error(
          'indexedDbStore needs Web Locks, so that two tabs cannot run the same job. Browsers offer them only on HTTPS and localhost',
        );
      }
      const session = new Session(`tickwork:${name}`, queue, watcher);
      try {
        await session.start();
      } catch (error) {
        await session.close({ removeIfEmpty: false });
        throw error;
      }
      return session;
    },
  };
}
