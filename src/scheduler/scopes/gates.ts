import { checkString } from '../../support/check.js';

/** The states that hold or pause a task or a scope, checked and copied. */
export interface Gates {
  readonly holdIn: readonly string[];
  readonly pauseIn: readonly string[];
}

export const GATE_OPTIONS = ['holdIn', 'pauseIn', 'signal'];
export const NO_STATES: readonly string[] = [];

export function readStates(option: string, states?: string | readonly string[]): readonly string[] {
  if (states === undefined) return NO_STATES;
  const list = Array.isArray(states) ? [...(states as string[])] : [states as string];
  for (const state of list) checkString(option, state);
  return list;
}
