import type { Gate } from './running/gate.js';
import type { Reporter } from './reporter.js';
import type { Roster } from './life/lifecycle.js';
import type { Settings } from './settings.js';

/** What the runner and the persistence of one queue have in common. */
export interface QueueParts {
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly gate: Gate;
  readonly roster: Roster;
  /** What the duplicate rule compares for an item. */
  readonly keyOf: (item: unknown) => unknown;
  /** Has the runner look for work, soon but never inside the call. */
  readonly wake: () => void;
  /** Ends the queue because it cannot go on. */
  readonly halt: (error: unknown) => void;
}
