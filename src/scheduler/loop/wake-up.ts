import { dueBy, type Clock } from '../time/clock.js';
import { FRAME, type Alarm } from '../drivers/driver.js';

/**
 * The one request for a tick that a scheduler has with its driver.
 *
 * A host timer cannot be trusted as it ages: it may not count while the computer sleeps, and it is
 * lost when a test changes its fake timers. So the request knows its age, and can be made again.
 */
export class WakeUp {
  readonly #setAlarm: Alarm;
  readonly #clock: Clock;
  /** In the driver's time. */
  #madeAt = 0;
  #dueAt = Infinity;
  #host: unknown;

  constructor(setAlarm: Alarm, clock: Clock) {
    this.#setAlarm = setAlarm;
    this.#clock = clock;
  }

  /** As of the clock's latest reading. A request made of another host is of any age. */
  isOlderThan(ms: number): boolean {
    const age = Math.abs(this.#clock.reading - this.#madeAt);
    return age > ms || this.#host !== globalThis.setTimeout;
  }

  /**
   * Asks for a tick in `ms`. A request that is due stands, or a pause and a resume in each frame
   * would for ever cancel the tick that is about to come.
   */
  request(ms: number): void {
    const { reading } = this.#clock;
    const isDue = this.#dueAt <= dueBy(reading);
    if (isDue && !this.isOlderThan(FRAME)) return;
    const wait = isDue ? 0 : ms;
    this.#madeAt = reading;
    this.#dueAt = reading + wait;
    this.#host = globalThis.setTimeout;
    this.#setAlarm(wait);
  }

  hurry(): void {
    this.#madeAt = this.#dueAt = this.#clock.reading;
    this.#setAlarm(0, true);
  }

  /** The tick has come, or no task is left to want it. */
  settle(): void {
    this.#dueAt = Infinity;
  }
}
