import { ChurnMap } from '../support/churn-map.js';
import type { Gates } from './rules.js';

/** Told the scheduler time of a change, which is one instant for all. */
type Watcher = (now: number) => void;

/** Which states are active, and who watches each of them. */
export class States {
  readonly #active = new ChurnMap<string, string>();
  readonly #watchers = new ChurnMap<string, Set<Watcher>>();

  isActive(state: string): boolean {
    return this.#active.get(state) !== undefined;
  }

  anyActive(states: readonly string[]): boolean {
    for (const state of states) if (this.isActive(state)) return true;
    return false;
  }

  /** Returns whether anything watches the state. */
  set(state: string, active: boolean, now: number): boolean {
    if (active) this.#active.set(state, state);
    else this.#active.delete(state);
    const watchers = this.#watchers.get(state);
    watchers?.forEach((watcher) => watcher(now));
    return !!watchers;
  }

  /** Syncs `member` at each change of a state that its gates name, until the result is called. */
  watch({ holdIn, pauseIn }: Gates, member: { sync: Watcher }): () => void {
    const states = [...holdIn, ...pauseIn];
    // A new key each time, as a large `Set` is slow to take back one that it lost.
    const watcher: Watcher = (now) => member.sync(now);
    for (const state of states) {
      this.#watchers.set(state, (this.#watchers.get(state) ?? new Set<Watcher>()).add(watcher));
    }
    return () => {
      for (const state of states) {
        const watchers = this.#watchers.get(state);
        if (watchers?.delete(watcher) && watchers.size === 0) this.#watchers.delete(state);
      }
    };
  }
}
