import type { Scope, Task, TaskCallback } from '../scheduler/types.js';
import { checkNonNegative, checkObject } from '../support/check.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { formatPath } from '../support/values.js';
import { accessTo, atOnce } from './access.js';
import { checkOptionalFunction, checkScope } from './arguments.js';
import { rescale } from './charges-state.js';
import type { Charges } from './charges.js';
import { cooldownsOf } from './cooldown-list.js';
import { isSaved, readSave, type Save, type SavedCooldown, type SavedTask } from './save-format.js';

// The type of a method, so that each callback may state the type of its own `data`.
type RestoredCallback = { run(data: unknown, task: Task): unknown }['run'];

/** Options of `restoreTimers`. */
export interface RestoreOptions {
  /** The callback of each saved timer and delay, by its name. */
  callbacks?: Readonly<Record<string, RestoredCallback | undefined>>;
  /** The most time away that counts. 0 gives game time. Default: no limit. */
  maxAway?: number;
}

/** What `restoreTimers` did. */
export interface RestoreResult {
  /** The time away that was counted, in ms of the wall clock. */
  away: number;
  /** The saved names that had no cooldown or callback, each once. */
  skipped: string[];
}

/**
 * Puts back what `saveTimers` gave, or its JSON text. `null` and `undefined` restore nothing.
 * A damaged or newer save throws, and changes nothing.
 */
export function restoreTimers(
  scope: Scope,
  saved: unknown,
  options: RestoreOptions = {},
): RestoreResult {
  checkScope(scope);
  checkObject('options', options);
  warnOfUnknownOptions('restoreTimers()', options, ['callbacks', 'maxAway']);
  const { callbacks: given = {}, maxAway = Infinity } = options;
  const callbacks = readCallbacks(given);
  if (maxAway !== Infinity) checkNonNegative('maxAway', maxAway);
  const save = readSave(saved);
  if (!save) return { away: 0, skipped: [] };

  const away = Math.min(Math.max(0, Date.now() - save.savedAt), maxAway);
  const skipped = new Set<string>();
  // Held from here on, as a full cooldown is listed only weakly.
  const cooldowns = cooldownsOf(scope);
  for (const name of new Set(save.tasks.map((task) => task.name))) {
    if (!callbacks.get(name)) skipped.add(name);
    else for (const task of scope.tasks(name)) if (isSaved(task.snapshot())) task.cancel();
  }
  for (const entry of inOrderOfCreation(save)) {
    const { name } = entry;
    if ('kind' in entry) {
      const callback = callbacks.get(name);
      if (callback) restoreTask(scope, entry, callback, away);
    } else if (cooldowns.has(name)) restoreCooldown(cooldowns.get(name)!, entry, away);
    else skipped.add(name);
  }
  return { away, skipped: [...skipped] };
}

// A map of own properties, so that a task saved as "constructor" finds no callback by accident.
function readCallbacks(
  given: Required<RestoreOptions>['callbacks'],
): Map<string, TaskCallback | undefined> {
  checkObject('callbacks', given);
  const callbacks = new Map(Object.entries(given));
  for (const [name, callback] of callbacks) {
    checkOptionalFunction(formatPath('callbacks', [name]), callback);
  }
  return callbacks;
}

/** Ties go by creation, so each cooldown's task is made in its old place among the others. */
function inOrderOfCreation({ cooldowns, tasks }: Save): (SavedCooldown | SavedTask)[] {
  const placed = [
    ...cooldowns.map((entry) => ({ entry, place: entry.place ?? tasks.length })),
    ...tasks.map((entry, place) => ({ entry, place })),
  ];
  return placed.sort((a, b) => a.place - b.place).map(({ entry }) => entry);
}

/** It keeps its own length and limit, and takes the saved progress with the time away on top. */
function restoreCooldown(cooldown: Charges, saved: SavedCooldown, away: number): void {
  const { remaining, duration, span = duration, paused, untold, overdue = 0 } = saved;
  const charges = remaining > 0 ? saved.charges : cooldown.max;
  const counted = paused ? 0 : away * rateAway(cooldown.scope, []);
  const state = rescale({ charges, remaining, span, untold }, duration, cooldown.duration);
  state.remaining -= counted;
  atOnce(cooldown.scope, () => cooldown.restore(state, overdue + counted, paused));
}

function restoreTask(scope: Scope, saved: SavedTask, callback: TaskCallback, away: number): void {
  const { name, duration, data, holdIn, pauseIn, runsLeft, catchUp, overlap, maxWait } = saved;
  const common = { data, holdIn, pauseIn };
  // A delay takes `maxWait` only together with a duplicate rule.
  const duplicates = maxWait === undefined ? 'allow' : 'replace';
  const task =
    saved.kind === 'timer'
      ? scope.timer(name, duration, callback, { ...common, times: runsLeft, catchUp, overlap })
      : scope.delay(name, duration, callback, { ...common, maxWait, duplicates });
  if (saved.paused) task.pause();
  const counted =
    task.state === 'paused' && (saved.paused || !accessTo(scope))
      ? 0
      : away * rateAway(scope, pauseIn);
  const { dueIn, span, burstLeft = Infinity, wasHeld } = saved;
  task.restore({
    dueIn: (dueIn ?? Infinity) - counted,
    span,
    burstLeft: burstLeft - counted,
    wasHeld,
  });
}

/** Whether the tab happens to load in the background must not change how much time counts. */
const rateAway = (scope: Scope, pauseIn: string[]): number =>
  accessTo(scope)?.rateIfVisible(pauseIn) ?? scope.rate;
