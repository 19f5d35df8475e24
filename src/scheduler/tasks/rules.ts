import { checkSignal } from '../../support/abort.js';
import {
  checkBoolean,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkString,
  refuse,
} from '../../support/check.js';
import type { DelayOptions, StateOptions, TimerOptions } from '../types.js';

/** The states that a task or a scope names, checked and copied. */
export interface Gates {
  readonly holdIn: readonly string[];
  readonly pauseIn: readonly string[];
}

/**
 * A task's rarer options, checked, and their state. Tasks with none of them share one record, in
 * which no write changes a value: its limits are `Infinity`, and it has no gate to set a flag.
 */
export interface Rules extends Gates {
  readonly signal: AbortSignal | undefined;
  readonly maxWait: number;
  readonly runsPerTick: number;
  readonly overlap: boolean;
  readonly transient: boolean;
  readonly onCancel: (() => unknown) | undefined;
  /** The deadline that `maxWait` sets for the current burst. */
  latest: number;
  /** Undoes the task's subscriptions to its states and its signal. */
  unwatch: (() => void) | undefined;
  /** A timer's runs to go. */
  runsLeft: number;
  /** Whether a timer was gated at its last `sync`, and whether it came due while it was. */
  wasGated: boolean;
  wasHeld: boolean;
  /** With `overlap: false`: whether a run is under way, and the runs skipped for that. */
  isBusy: boolean;
  skipped: number;
}

export type TaskOptions = Omit<TimerOptions, 'duplicates'> & DelayOptions;

const DEFAULT_CATCH_UP = 1000;
const NO_STATES: readonly string[] = [];
export const PLAIN_RULES = createRules({});

export function readDelayRules(options: TaskOptions): Rules {
  const { maxWait, times, catchUp, duplicates } = options;
  if (maxWait !== undefined) {
    checkNonNegative('maxWait', maxWait);
    if (duplicates !== 'extend' && duplicates !== 'replace') refuseMaxWait(maxWait);
  }
  if (times !== undefined) refuse('times', 'used on a timer', times);
  if (catchUp !== undefined) refuse('catchUp', 'used on a timer', catchUp);
  return maxWait === undefined && isPlain(options)
    ? PLAIN_RULES
    : createRules(options, { maxWait });
}

export function readTimerRules(options: TaskOptions): Rules {
  const { maxWait, times, catchUp, overlap, firstIn } = options;
  if (maxWait !== undefined) refuseMaxWait(maxWait);
  if (firstIn !== undefined) checkNonNegative('firstIn', firstIn);
  const isPlainTimer = times === undefined && catchUp === undefined && overlap === undefined;
  return isPlainTimer && isPlain(options) ? PLAIN_RULES : createRules(options, options);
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

function isPlain({ holdIn, pauseIn, signal, onCancel, transient }: TaskOptions): boolean {
  const hasGates = holdIn !== undefined || pauseIn !== undefined || signal !== undefined;
  return !hasGates && onCancel === undefined && transient === undefined;
}

function refuseMaxWait(maxWait: number): never {
  refuse('maxWait', 'used on a delay with duplicates "extend" or "replace"', maxWait);
}

/** `options` gives what every kind takes, and `ofKind` what only this one does. */
export function createRules(options: TaskOptions, ofKind: TaskOptions = {}): Rules {
  const { signal, onCancel, transient = false } = options;
  const { maxWait = Infinity, times = Infinity, catchUp = false, overlap = true } = ofKind;
  const runsPerTick = catchUp === true ? DEFAULT_CATCH_UP : catchUp === false ? 1 : catchUp;
  checkSignal(signal);
  checkLimit('times', times);
  checkLimit('catchUp', runsPerTick);
  // Unlimited replay could hang the tab after a long sleep.
  checkNonNegative('catchUp', runsPerTick);
  checkBoolean('overlap', overlap);
  checkBoolean('transient', transient);
  if (onCancel !== undefined) checkFunction('onCancel', onCancel);
  return {
    holdIn: readStates('holdIn', options.holdIn),
    pauseIn: readStates('pauseIn', options.pauseIn),
    signal,
    maxWait,
    runsPerTick,
    overlap,
    transient,
    onCancel,
    latest: Infinity,
    unwatch: undefined,
    runsLeft: times,
    wasGated: false,
    wasHeld: false,
    isBusy: false,
    skipped: 0,
  };
}
