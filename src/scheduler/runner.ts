import { isDisposal } from '../support/disposal.js';
import { Events } from '../support/events.js';
import { isThenable } from '../support/thenable.js';
import type { SchedulerEvents, Task, TaskCallback } from './types.js';

/** How messages name a task: "MyAddon/scan". */
export const pathOf = (label: string | undefined, name: string): string =>
  label ? `${label}/${name}` : name;

/** Calls users' callbacks, and tells the scheduler's listeners how they went. */
export class Runner {
  readonly events = new Events<SchedulerEvents>(['error', 'state']);

  /** Never throws. Returns the callback's promise, if any, with its failure handled. */
  call(callback: TaskCallback, argument: unknown, task: Task): PromiseLike<unknown> | void {
    try {
      const result = callback(argument, task);
      if (isThenable(result)) return this.#watch(result, task);
    } catch (error) {
      this.#report(error, task);
    }
  }

  // A method of its own: a closure inside `call` would make every run allocate.
  #watch(result: PromiseLike<unknown>, task: Task): PromiseLike<unknown> {
    return result.then(undefined, (error) => this.#report(error, task));
  }

  #report(error: unknown, task: Task): void {
    if (isDisposal(error) || this.events.emit('error', { error, task })) return;
    // The name is an argument of its own, so a "%s" in it is not read as a format.
    console.error('tickwork: a task failed:', pathOf(task.scope.label, task.name), error);
  }
}
