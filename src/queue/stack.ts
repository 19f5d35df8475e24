import { Collection } from './collection.js';
import type { QueueOptions } from './types.js';

/** Last in, first out. */
export class Stack<T = unknown> extends Collection<T> {
  constructor(options?: QueueOptions<T>) {
    super('Stack', options);
  }

  /** Removes and returns the newest value; `undefined` when empty. */
  get(): T | undefined {
    if (this.ring.size === 0) return undefined;
    this.index?.removeAt(this.ring.size - 1);
    return this.ring.pop();
  }
}
