import { afterHostTurn } from '../../support/host-turn.js';

/**
 * Limits how long a queue works between two turns of the host. Only a real turn renews the slice:
 * async jobs that settle at once run as microtasks, which block painting just as a loop does.
 */
export class TimeSlice {
  readonly #budget: number;
  readonly #onRenewed: () => void;
  #isOpen = false;
  #endsAt = 0;

  constructor(budget: number, onRenewed: () => void) {
    this.#budget = budget;
    this.#onRenewed = onRenewed;
  }

  /** Whether one more job may start. The first of a slice always may. */
  hasRoom(): boolean {
    if (this.#isOpen) return performance.now() < this.#endsAt;
    this.#isOpen = true;
    this.#endsAt = performance.now() + this.#budget;
    afterHostTurn(() => {
      this.#isOpen = false;
      this.#onRenewed();
    });
    return true;
  }

  /** Gives up the rest of the slice. */
  end(): void {
    this.#endsAt = -Infinity;
  }
}
