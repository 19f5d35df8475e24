import type { Scope, Task, TaskCallback } from '../scheduler/types.js';
import { checkNonNegative, checkObject } from '../support/check.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { formatPath } from '../support/values.js';
import { checkOptionalFunction, checkScope } from './arguments.js';
import { cooldownsOf } from './cooldown-list.js';
import { isSaved, readSave, type SavedTask } from './save-format.js';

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
  const passed = away * scope.rate;
  const skipped = new Set<string>();
  // Held from here on, as a full cooldown is listed only weakly.
  const cooldowns = cooldownsOf(scope);
  for (const name of new Set(save.tasks.map((task) => task.name))) {
    if (!callbacks.get(name)) skipped.add(name);
    else for (const task of scope.tasks(name)) if (isSaved(task.snapshot())) task.cancel();
  }
  for (const task of save.tasks) {
    const callback = callbacks.get(task.name);
    if (callback) restoreTask(scope, task, callback, passed);
  }
  for (const state of save.cooldowns) {
    const charges = cooldowns.get(state.name);
    if (charges) charges.restore(state, passed);
    else skipped.add(state.name);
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

function restoreTask(scope: Scope, saved: SavedTask, callback: TaskCallback, passed: number): void {
  const { name, duration, data, holdIn, pauseIn, runsLeft, catchUp, overlap, maxWait } = saved;
  const common = { data, holdIn, pauseIn };
  // A delay takes `maxWait` only together with a duplicate rule.
  const duplicates = maxWait === undefined ? 'allow' : 'replace';
  const task =
    saved.kind === 'timer'
      ? scope.timer(name, duration, callback, { ...common, times: runsLeft, catchUp, overlap })
      : scope.delay(name, duration, callback, { ...common, maxWait, duplicates });
  if (saved.paused) task.pause();
  const counted = task.state === 'paused' ? 0 : passed;
  const { dueIn, span, burstLeft = Infinity } = saved;
  task.restore({ dueIn: dueIn - counted, span, burstLeft: burstLeft - counted });
}
