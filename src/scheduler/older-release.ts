import type { Leader, States } from './scopes/states.js';
import type { SchedulerEvents } from './types.js';

/** The members that release 0.1 has. */
export interface OlderScheduler extends Omit<Leader, 'claim'> {
  on(type: 'state', handler: (event: SchedulerEvents['state']) => void): unknown;
  dispose(): void;
}

/** Those that 0.2 added. */
export interface SecondRelease extends OlderScheduler, Leader {
  states(): string[];
}

/**
 * Makes two schedulers share their states and their end. A state is decided by a scheduler that
 * knows all its claims. That is `older` if it has claims at all, and `newer` passes everything on.
 */
export function standBeside(
  older: OlderScheduler | SecondRelease,
  newer: OlderScheduler,
  states: States,
): void {
  const dispose = older.dispose.bind(older);
  older.dispose = () => {
    dispose();
    newer.dispose();
  };
  // Release 0.1 cannot list its states, so `older` is asked about each at its first mention.
  const mentioned = new Set<string>();
  older.on('state', ({ state }) => mentioned.add(state));
  const wasEnteredBefore = (state: string): boolean =>
    !mentioned.has(state) && mentioned.add(state) && older.isIn(state);

  if ('claim' in older) {
    states.inherit(wasEnteredBefore, older);
    older.on('state', ({ state }) => states.mirror(state));
    for (const state of older.states()) states.mirror(state);
  } else {
    states.inherit(wasEnteredBefore);
    lead(older, newer);
  }
}

/** A `leave` on `older` is passed to `newer`, and comes back only if the state really went off. */
function lead(older: OlderScheduler, newer: OlderScheduler): void {
  const enter = older.enter.bind(older);
  const leave = older.leave.bind(older);
  let isEcho = false;
  older.enter = (state) => newer.enter(state);
  older.leave = (state) => newer.leave(state);
  newer.on('state', ({ state, active }) => {
    isEcho = true;
    (active ? enter : leave)(state);
    isEcho = false;
  });
  // For callers that took the original methods before now.
  older.on('state', ({ state, active }) => isEcho || newer[active ? 'enter' : 'leave'](state));
}
