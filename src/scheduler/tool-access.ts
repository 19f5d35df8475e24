/**
 * The key under which a scope gives the toolkit what is no business of users. The tools of one
 * copy of the library may meet the scopes of another, so every later release must keep to it.
 */
export const TOOL_ACCESS = Symbol.for('tickwork.tools.0.3');

export interface ToolAccess {
  /** Whether the tick under way should start no more callbacks. */
  isBudgetSpent(): boolean;
  /** The scope's `rate` were the page visible, for a task that also has this `pauseIn`. */
  rateIfVisible(pauseIn: readonly string[]): number;
}
