import { checkNonNegative, checkObject, checkString, refuse } from '../support/check.js';
import { disposeWith } from '../support/disposable.js';
import type { Listener } from '../support/events.js';
import type { Driver } from './drivers/driver.js';
import { frameDriver } from './drivers/frame-driver.js';
import { Loop } from './loop.js';
import { Scope } from './scope.js';
import { TaskGroup } from './task-group.js';
import type { SchedulerEvents, SchedulerOptions } from './types.js';

// Copies of other versions meet under this key, so they use only each other's public members.
const SHARED = Symbol.for('tickwork.scheduler');
const page = globalThis as { [SHARED]?: Scheduler };

/** The root scope, together with the clock, the states and the events of all its tasks. */
export class Scheduler extends Scope {
  readonly #loop: Loop;
  readonly #driver: Driver;
  readonly #document: Document | undefined = globalThis.document;
  readonly #followVisibility = (): void => this.#setState('hidden', !!this.#document?.hidden);

  /** One scheduler for the whole page, also among plugins that each bundle their own copy. */
  static shared(): Scheduler {
    return (page[SHARED] ??= new Scheduler());
  }

  constructor(options: SchedulerOptions = {}) {
    checkObject('options', options);
    const { driver = frameDriver(), budget, timeScale = 1 } = options;
    if (typeof driver?.now !== 'function' || typeof driver.connect !== 'function') {
      refuse('driver', 'an object with now() and connect()', driver);
    }
    if (budget !== undefined) checkNonNegative('budget', budget);
    checkNonNegative('timeScale', timeScale);

    const loop = new Loop(driver, timeScale, budget ?? Infinity);
    super(new TaskGroup(loop));
    this.#loop = loop;
    this.#driver = driver;
    this.#document?.addEventListener('visibilitychange', this.#followVisibility);
    this.#followVisibility();
  }

  /** Scheduler time: ms since creation, scaled by `timeScale`. */
  get now(): number {
    return this.#loop.clock.now();
  }

  /** How fast scheduler time runs. 0 freezes it. */
  get timeScale(): number {
    return this.#loop.clock.scale;
  }

  set timeScale(timeScale: number) {
    checkNonNegative('timeScale', timeScale);
    this.#loop.clock.scale = timeScale;
    this.#loop.arm(true);
  }

  /** Turns a state on. States are on or off, not counted. */
  enter(state: string): void {
    this.#setState(state, true);
  }

  /** Turns a state off. Tasks it held run on the next tick. */
  leave(state: string): void {
    this.#setState(state, false);
  }

  isIn(state: string): boolean {
    checkString('state', state);
    return this.#loop.states.isActive(state);
  }

  /** With the manual driver: moves time on by `ms` (times `timeScale`) and runs one tick. */
  advance(ms: number): void {
    if (!Number.isFinite(ms)) refuse('ms', 'a finite number', ms, 'number');
    if (!this.#driver.advance) throw new Error('advance() needs manualDriver()');
    if (this.#loop.isTicking) throw new Error('advance() cannot be called inside a tick');
    // A frame's timestamp can precede a reading of the clock, so a loop's first step is often negative.
    this.#driver.advance(Math.max(0, ms));
    this.#loop.tick();
  }

  /** Returns a function that unsubscribes. */
  on<Type extends keyof SchedulerEvents>(
    type: Type,
    handler: Listener<SchedulerEvents[Type]>,
  ): () => void {
    return this.#loop.events.on(type, handler);
  }

  off<Type extends keyof SchedulerEvents>(
    type: Type,
    handler: Listener<SchedulerEvents[Type]>,
  ): void {
    this.#loop.events.off(type, handler);
  }

  /** Cancels every task, takes no more, and lets go of the host. */
  override dispose(): void {
    super.dispose();
    this.#document?.removeEventListener('visibilitychange', this.#followVisibility);
    if (page[SHARED] === this) delete page[SHARED];
  }

  #setState(state: string, active: boolean): void {
    if (this.isIn(state) === active) return;
    this.#loop.update(this.#loop.states.set(state, active));
    this.#loop.events.emit('state', { state, active });
  }
}

disposeWith(Scheduler.prototype, 'dispose');
