/**
 * The key under which a scope gives the toolkit what is no business of users. The tools of one
 * copy of the library may meet the scopes of another, so every later release must keep to it.
 */
export const TOOL_ACCESS = Symbol.for('tickwork.tools.0.3');

/** An option of `everyFrame`: it goes on at a scale of 0, and through the scheduler's own pause. */
export const IS_VIEW = Symbol.for('tickwork.view');

export interface ToolAccess {
  /** Whether the tick under way should start no more callbacks. */
  isBudgetSpent(): boolean;
  /** The scope's `rate` were the page visible, for a task that also has this `pauseIn`. */
  rateIfVisible(pauseIn: readonly string[]): number;
}
