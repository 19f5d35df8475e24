import { refuse } from '../support/check.js';
import type { Scheduler } from './scheduler.js';

/** By its members, as `instanceof` would refuse the scheduler of another bundled copy. */
export function checkScheduler(scheduler: Scheduler): void {
  if (typeof scheduler?.isIn === 'function') return;
  const isScope = typeof scheduler?.scope === 'function';
  refuse('scheduler', isScope ? 'a Scheduler, not a scope of one' : 'a Scheduler', scheduler);
}
