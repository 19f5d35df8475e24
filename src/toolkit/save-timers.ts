import type { Scope, Task, TaskSnapshot } from '../scheduler/types.js';
import { describe } from '../support/check.js';
import { checkScope } from './arguments.js';
import type { Charges } from './charges.js';
import { cooldownsOf } from './cooldown-list.js';
import { copyJson } from './copy-json.js';
import {
  formatFor,
  isSaved,
  type Save,
  type SavedCooldown,
  type SavedTask,
} from './save-format.js';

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
  const savedAt = Date.now();
  // All are read before any data is copied, which takes time and would set them apart.
  const snapshots: [Task, TaskSnapshot][] = [];
  const all = [...cooldownsOf(scope).values()];
  const telling = new Map(all.filter((each) => each.hasOnCharge).map((each) => [each.task, each]));
  // Ties go by creation, so those that will call `onCharge` are listed in the order of their tasks.
  const cooldowns = all.filter((each) => !each.hasOnCharge || !each.task).map(saveCooldown);
  let unplaced: SavedCooldown[] = [];
  for (const task of scope.tasks()) {
    const snapshot = task.snapshot();
    if (telling.has(task)) {
      const saved = saveCooldown(telling.get(task)!);
      cooldowns.push(saved);
      unplaced.push(saved);
    } else if (isSaved(snapshot)) {
      for (const saved of unplaced) saved.place = snapshots.length;
      unplaced = [];
      snapshots.push([task, snapshot]);
    }
  }
  const tasks = snapshots.map(([task, snapshot]) => saveTask(task, snapshot));
  const save: Save = { format: formatFor({ cooldowns, tasks }), savedAt, cooldowns, tasks };
  return save;
}

function saveCooldown(cooldown: Charges): SavedCooldown {
  const { name, duration, task } = cooldown;
  const { charges, remaining, span, untold } = cooldown.read();
  const overdue = untold ? task!.overdue : 0;
  return {
    name,
    charges,
    remaining: Math.min(remaining, Number.MAX_VALUE),
    duration,
    paused: !!task?.snapshot().paused,
    untold,
    ...((span !== duration || remaining > duration) && { span }),
    ...(overdue > 0 && { overdue }),
  };
}

function saveTask({ name, duration, runsLeft, data }: Task, snapshot: TaskSnapshot): SavedTask {
  const { kind, dueIn, span, burstLeft, paused, wasHeld } = snapshot;
  const { holdIn, pauseIn, maxWait, catchUp, overlap } = snapshot.options;
  const isTimer = kind === 'timer';
  return {
    kind: isTimer ? 'timer' : 'delay',
    name,
    duration,
    dueIn: dueIn < Infinity ? dueIn : null,
    span,
    paused,
    holdIn,
    pauseIn,
    ...(isTimer && { catchUp, overlap }),
    ...(catchUp > 1 && wasHeld && { wasHeld }),
    ...(isTimer && runsLeft < Infinity && { runsLeft }),
    ...(maxWait < Infinity && { maxWait, burstLeft }),
    ...(data !== undefined && {
      data: copyJson(data, `The ${kind} ${describe(name)} cannot be saved: data`),
    }),
  };
}
