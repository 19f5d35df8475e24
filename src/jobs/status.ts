import { describe } from '../support/check.js';

export type End = 'closed' | 'stopped' | 'aborted' | 'destroyed' | 'broken';
type Stage = 'open' | 'closing' | End;

/** Where a queue is in its own life, and the error for a verb that comes too late. */
export class Status {
  stage: Stage = 'open';
  /** What broke the queue, or the reason of its abort. */
  cause: unknown;
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  get isLive(): boolean {
    return this.stage === 'open' || this.stage === 'closing';
  }

  /** An abort can come at any moment from code that does not know the queue, so no verb then throws. */
  get isAborted(): boolean {
    return this.stage === 'aborted';
  }

  require(stage: Stage, orStage?: Stage): void {
    if (this.stage === stage || this.stage === orStage || this.isAborted) return;
    const { cause } = this;
    const reason = cause instanceof Error ? `: ${cause.message}` : '';
    throw new Error(`The job queue ${describe(this.#name)} is ${this.stage}${reason}`, { cause });
  }
}
