import { checkSignal } from '../support/abort.js';
import { checkLimit, checkNonNegative, checkString, refuse } from '../support/check.js';
import type { DelayOptions, StateOptions, TimerOptions } from './types.js';

/** The states that a task or a scope names, checked and copied. */
export interface Gates {
  readonly holdIn: readonly string[];
  readonly pauseIn: readonly string[];
}

/** A task's rarer options, checked, and their state. Tasks with none of them share one record. */
export interface Rules extends Gates {
  readonly signal: AbortSignal | undefined;
  readonly maxWait: number;
  readonly times: number;
  readonly runsPerTick: number;
  readonly overlap: boolean;
  readonly onCancel: (() => unknown) | undefined;
  /** The deadline that `maxWait` sets for the current burst. */
  latest: number;
  /** Undoes the task's subscriptions to its states and its signal. */
  unwatch: (() => void) | undefined;
}

export type TaskOptions = Omit<TimerOptions, 'duplicates'> &
  DelayOptions & { onCancel?: () => unknown };

const DEFAULT_CATCH_UP = 1000;
const NO_STATES: readonly string[] = [];
export const PLAIN_RULES = createRules({});

export function readDelayRules(options: TaskOptions): Rules {
  const { holdIn, pauseIn, signal, onCancel, maxWait, times, catchUp, duplicates } = options;
  if (maxWait !== undefined) {
    checkNonNegative('maxWait', maxWait);
    if (duplicates !== 'extend' && duplicates !== 'replace') refuseMaxWait(maxWait);
  }
  if (times !== undefined) refuse('times', 'used on a timer', times);
  if (catchUp !== undefined) refuse('catchUp', 'used on a timer', catchUp);
  const isPlain = maxWait === undefined && hasNoGates(options);
  return isPlain ? PLAIN_RULES : createRules({ holdIn, pauseIn, signal, onCancel, maxWait });
}

export function readTimerRules(options: TaskOptions): Rules {
  const { maxWait, times, catchUp, overlap, firstIn } = options;
  if (maxWait !== undefined) refuseMaxWait(maxWait);
  if (firstIn !== undefined) checkNonNegative('firstIn', firstIn);
  const isPlain =
    times === undefined && catchUp === undefined && overlap === undefined && hasNoGates(options);
  return isPlain ? PLAIN_RULES : createRules(options);
}

export function readFrameRules({ holdIn, pauseIn, signal, onCancel }: TaskOptions): Rules {
  return createRules({ holdIn, pauseIn, signal, onCancel });
}

export function readGates({ holdIn, pauseIn }: StateOptions): Gates {
  if (holdIn === undefined && pauseIn === undefined) return PLAIN_RULES;
  return { holdIn: readStates('holdIn', holdIn), pauseIn: readStates('pauseIn', pauseIn) };
}

export function readStates(option: string, states?: string | readonly string[]): readonly string[] {
  if (states === undefined) return NO_STATES;
  const list = Array.isArray(states) ? [...(states as string[])] : [states as string];
  for (const state of list) checkString(option, state);
  return list;
}

function hasNoGates({ holdIn, pauseIn, signal, onCancel }: TaskOptions): boolean {
  return (
    holdIn === undefined && pauseIn === undefined && signal === undefined && onCancel === undefined
  );
}

function refuseMaxWait(maxWait: number): never {
  refuse('maxWait', 'used on a delay with duplicates "extend" or "replace"', maxWait);
}

function createRules(options: TaskOptions): Rules {
  const { signal, onCancel, maxWait = Infinity, times = Infinity } = options;
  const { catchUp = false, overlap = true } = options;
  const runsPerTick = catchUp === true ? DEFAULT_CATCH_UP : catchUp === false ? 1 : catchUp;
  checkSignal(signal);
  checkLimit('times', times);
  checkLimit('catchUp', runsPerTick);
  // Unlimited replay could hang the tab after a long sleep.
  checkNonNegative('catchUp', runsPerTick);
  if (typeof overlap !== 'boolean') refuse('overlap', 'a boolean', overlap);
  return {
    holdIn: readStates('holdIn', options.holdIn),
    pauseIn: readStates('pauseIn', options.pauseIn),
    signal,
    maxWait,
    times,
    runsPerTick,
    overlap,
    onCancel,
    latest: Infinity,
    unwatch: undefined,
  };
}
