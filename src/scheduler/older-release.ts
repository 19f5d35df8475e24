import type { SchedulerEvents } from './types.js';

/** The members of release 0.1 that we stand on. */
export interface OlderScheduler {
  enter(state: string): void;
  leave(state: string): void;
  isIn(state: string): boolean;
  on(type: 'state', handler: (event: SchedulerEvents['state']) => void): unknown;
  dispose(): void;
}

/**
 * Makes two schedulers share their states and their end. `newer` decides, since it alone knows of
 * claims: a `leave` on `older` is passed to it, and comes back only if the state really went off.
 *
 * `older` cannot list its states. So the result tells, at the first mention of a state, whether it
 * was entered before `newer` was made.
 */
export function shareStates(
  older: OlderScheduler,
  newer: OlderScheduler,
): (state: string) => boolean {
  const enter = older.enter.bind(older);
  const leave = older.leave.bind(older);
  const dispose = older.dispose.bind(older);
  const mentioned = new Set<string>();
  let isEcho = false;

  older.enter = (state) => newer.enter(state);
  older.leave = (state) => newer.leave(state);
  older.dispose = () => {
    dispose();
    newer.dispose();
  };
  newer.on('state', ({ state, active }) => {
    isEcho = true;
    (active ? enter : leave)(state);
    isEcho = false;
  });
  // For callers that took the original methods before now.
  older.on('state', ({ state, active }) => {
    if (isEcho) return;
    mentioned.add(state);
    newer[active ? 'enter' : 'leave'](state);
  });
  return (state) => !mentioned.has(state) && mentioned.add(state) && older.isIn(state);
}
