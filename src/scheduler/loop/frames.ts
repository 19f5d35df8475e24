import { dueBy, type Clock } from '../time/clock.js';

export interface FrameRunner {
  /** Whether neither it nor its scope is paused or held. */
  readonly isAwake: boolean;
  runFrame(now: number): void;
}

/** The frame tasks of a scheduler, and which of its ticks are frames. */
export class Frames {
  /** How many frame tasks are awake in scopes whose time runs. Kept by the lanes. */
  wanted = 0;
  /** In the order of creation. */
  readonly tasks = new Set<FrameRunner>();
  /** Those that draw what others do, and so want frames though time stands still. */
  readonly views = new Set<FrameRunner>();
  /** Those that were awake when the tick began. One that a callback wakes waits for the next. */
  readonly #inThisFrame: FrameRunner[] = [];
  readonly #clock: Clock;
  readonly #gap: () => number;
  /** In the driver's time. */
  #nextAt: number | undefined = undefined;

  constructor(clock: Clock, gap: () => number) {
    this.#clock = clock;
    this.#gap = gap;
  }

  get areWanted(): boolean {
    if (this.wanted > 0 && this.#clock.scale > 0) return true;
    for (const view of this.views) if (view.isAwake) return true;
    return false;
  }

  /** When the driver should tick for the next frame, in its own time: `Infinity` if it need not. */
  nextAt(): number {
    const gap = this.areWanted ? this.#gap() : Infinity;
    if (gap === 0) return -Infinity;
    return gap < Infinity ? (this.#nextAt ??= this.#beatAfter(gap)) : Infinity;
  }

  /** Call at the start of a tick. */
  begin(): void {
    const gap = this.#gap();
    if (gap === Infinity) return;
    if (gap > 0 && (this.#nextAt ?? Infinity) > dueBy(this.#clock.reading)) return;
    this.#nextAt = gap > 0 && this.areWanted ? this.#beatAfter(gap) : undefined;
    for (const task of this.tasks) if (task.isAwake) this.#inThisFrame.push(task);
  }

  /** Call after the due tasks of a tick that began at scheduler time `now`. */
  run(now: number): void {
    for (const task of this.#inThisFrame) if (task.isAwake) task.runFrame(now);
  }

  /** Call at the end of a tick, however it ends. */
  end(): void {
    this.#inThisFrame.length = 0;
  }

  // Frames keep to one grid, so that 60 fit in a second on timeouts that are each a little late.
  #beatAfter(gap: number): number {
    this.#clock.now();
    return (Math.floor(dueBy(this.#clock.reading) / gap) + 1) * gap;
  }
}
