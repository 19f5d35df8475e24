import type { Task } from '../../scheduler/types.js';

export const WORST_KEPT = 3;

export interface WorstRun {
  readonly task: Task;
  readonly ms: number;
}

/** The highest few measurements, one for each name in a scope, so that no timer fills the list. */
export class WorstRuns {
  /** Highest first. */
  readonly runs: WorstRun[] = [];

  add(task: Task, ms: number): void {
    const { runs } = this;
    if (ms <= (runs.length < WORST_KEPT ? 0 : runs[WORST_KEPT - 1].ms)) return;
    const same = runs.findIndex(
      (run) => run.task.name === task.name && run.task.scope === task.scope,
    );
    if (same < 0) runs.push({ task, ms });
    else if (ms > runs[same].ms) runs[same] = { task, ms };
    runs.sort((a, b) => b.ms - a.ms).splice(WORST_KEPT);
  }
}
