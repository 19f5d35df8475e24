import { describe } from '../support/check.js';

export type End = 'closed' | 'stopped' | 'destroyed' | 'broken';
type Stage = 'open' | 'closing' | End;

/** Where a queue is in its own life, and the error for a verb that comes too late. */
export class Status {
  stage: Stage = 'open';
  /** What broke the queue. */
  cause: unknown;
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  get isLive(): boolean {
    return this.stage === 'open' || this.stage === 'closing';
  }

  require(stage: Stage, orStage?: Stage): void {
    if (this.stage === stage || this.stage === orStage) return;
    const { cause } = this;
    const reason = cause instanceof Error ? `: ${cause.message}` : '';
    throw new Error(`The job queue ${describe(this.#name)} is ${this.stage}${reason}`, { cause });
  }
}
