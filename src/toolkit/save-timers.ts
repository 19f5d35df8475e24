import type { Scope, Task, TaskSnapshot } from '../scheduler/types.js';
import { describe } from '../support/check.js';
import { checkScope } from './arguments.js';
import { cooldownsOf } from './cooldown-list.js';
import { copyJson } from './copy-json.js';
import { FORMAT, isSaved, type Save, type SavedTask } from './save-format.js';

/** Plain JSON, to be stored whole and given to `restoreTimers`. */
export interface SavedTimers {
  /** The version of the format. Every later release opens it. */
  readonly format: number;
  /** When it was made, as `Date.now()`. */
  readonly savedAt: number;
}

/** The scope's own cooldowns, timers and delays. Throws if JSON would change a task's `data`. */
export function saveTimers(scope: Scope): SavedTimers {
  checkScope(scope);
  const save: Save = { format: FORMAT, savedAt: Date.now(), cooldowns: [], tasks: [] };
  for (const [name, charges] of cooldownsOf(scope)) {
    save.cooldowns.push({ name, ...charges.save() });
  }
  // All are read before any data is copied, which takes time and would set them apart.
  const snapshots = scope.tasks().map((task) => [task, task.snapshot()] as const);
  for (const [task, snapshot] of snapshots) {
    if (isSaved(snapshot)) save.tasks.push(saveTask(task, snapshot));
  }
  return save;
}

function saveTask({ name, duration, runsLeft, data }: Task, snapshot: TaskSnapshot): SavedTask {
  const { kind, dueIn, span, burstLeft, paused } = snapshot;
  const { holdIn, pauseIn, maxWait, catchUp, overlap } = snapshot.options;
  const isTimer = kind === 'timer';
  return {
    kind: isTimer ? 'timer' : 'delay',
    name,
    duration,
    dueIn,
    span,
    paused,
    holdIn,
    pauseIn,
    ...(isTimer && { catchUp, overlap }),
    ...(isTimer && runsLeft < Infinity && { runsLeft }),
    ...(maxWait < Infinity && { maxWait, burstLeft }),
    ...(data !== undefined && {
      data: copyJson(data, `The ${kind} ${describe(name)} cannot be saved: data`),
    }),
  };
}
