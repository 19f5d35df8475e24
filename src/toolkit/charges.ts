import type { Scope } from '../scheduler/types.js';
import { GRACE } from '../scheduler/clock.js';
import { hasCome, ToolDelay } from './tool-delay.js';

/** A cooldown's state, as `saveTimers` keeps it. */
export interface ChargesState {
  charges: number;
  /** Of the charge under way; 0 when full. */
  remaining: number;
  duration: number;
  paused: boolean;
  /** Whether charges came back that `onCharge` has not heard of. */
  untold: boolean;
}

/**
 * Charges that come back one at a time. Each read counts those that came back since the last, so
 * nothing depends on when ticks come: the delay only carries the clock and calls `onCharge`.
 */
export class Charges {
  readonly max: number;
  readonly delay: ToolDelay;
  readonly #onCharge: (() => unknown) | undefined;
  #duration: number;
  #count: number;
  /** When the charge under way is back. It means nothing while full. */
  #nextAt = 0;
  #isUntold = false;

  constructor(scope: Scope, name: string, ms: number, max: number, onCharge?: () => unknown) {
    this.max = this.#count = max;
    this.#duration = ms;
    this.#onCharge = onCharge;
    const onCancel = (): void => {
      this.#count = max;
      this.#isUntold = false;
    };
    this.delay = new ToolDelay(scope, name, {}, (now) => this.#tell(now), onCancel);
  }

  get count(): number {
    if (this.#count < this.max) this.#catchUp();
    return this.#count;
  }

  get remaining(): number {
    return this.#count < this.max ? this.#remainingAt(this.#catchUp()) : 0;
  }

  get duration(): number {
    return this.#duration;
  }

  set duration(ms: number) {
    const now = this.#catchUp();
    if (this.#count < this.max) this.#nextAt = now + (this.#nextAt - now) * (ms / this.#duration);
    this.#duration = ms;
    this.#armMidway(now);
  }

  canSpend(cost: number): boolean {
    return !this.delay.hasEnded && (this.#count >= cost || this.count >= cost);
  }

  spend(cost: number): void {
    const now = this.#catchUp();
    const wasFull = this.#count === this.max;
    this.#count -= cost;
    if (!wasFull) return;
    this.#nextAt = now + this.#duration;
    this.#arm(now);
  }

  shorten(ms: number): void {
    const now = this.#catchUp();
    this.#nextAt -= ms;
    this.#armMidway(now);
  }

  refill(count: number): void {
    const now = this.#catchUp();
    this.#gain(count);
    this.#arm(now);
  }

  save(): ChargesState {
    const { remaining } = this;
    const paused = !!this.delay.task?.snapshot().paused;
    const untold = this.#isUntold;
    return { charges: this.#count, remaining, duration: this.#duration, paused, untold };
  }

  /** Keeps its own length and limit, and takes the saved progress with `passed` ms on top. */
  restore({ charges, remaining, duration, paused, untold }: ChargesState, passed: number): void {
    const { delay } = this;
    delay.clear();
    const { now } = delay;
    this.#count = remaining > 0 ? Math.min(charges, this.max) : this.max;
    this.#isUntold = untold && !!this.#onCharge;
    if (this.#count < this.max) {
      this.#nextAt = now + remaining * (this.#duration / duration) - (paused ? 0 : passed);
      // Perhaps in the past, which puts `onCharge` in order with the tasks that came due meanwhile.
      delay.moveTo(this.#nextAt, now);
    }
    this.#armMidway(now);
    if (paused) delay.task?.pause();
  }

  #remainingAt(now: number): number {
    return this.#count < this.max ? Math.min(this.#nextAt - now, this.#duration) : 0;
  }

  /** Counts the charges that have come back, and returns the time. */
  #catchUp(now = this.delay.now): number {
    if (this.#count < this.max && hasCome(this.#nextAt, now)) {
      const late = Math.max(0, now + GRACE - this.#nextAt);
      const back = this.#duration > 0 ? Math.floor(late / this.#duration) + 1 : this.max;
      this.#nextAt += back * this.#duration;
      this.#gain(back);
    }
    return now;
  }

  #gain(count: number): void {
    const before = this.#count;
    this.#count = Math.min(before + count, this.max);
    if (this.#count > before && this.#onCharge) this.#isUntold = true;
  }

  #arm(now: number): void {
    this.#catchUp(now);
    if (this.#isUntold) this.delay.moveTo(now, now);
    else if (this.#count < this.max) this.delay.moveTo(this.#nextAt, now);
    else this.delay.clear();
  }

  /** As `#arm`, for a charge that is part of the way back. */
  #armMidway(now: number): void {
    this.#arm(now);
    this.delay.showAsPartOf(this.#duration);
  }

  #tell(now: number): unknown {
    this.#catchUp(now);
    const hasNews = this.#isUntold;
    this.#isUntold = false;
    this.#armMidway(now);
    return hasNews && this.#onCharge?.();
  }
}
