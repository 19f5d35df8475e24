import { watchAbort } from '../support/abort.js';
import { checkNonNegative, checkPositive } from '../support/check.js';
import { disposeWith } from '../support/disposable.js';
import { isThenable } from '../support/thenable.js';
import { dueBy } from './clock.js';
import { Countdown } from './countdown.js';
import { PLAIN_RULES, type Rules } from './rules.js';
import type { TaskGroup } from './task-group.js';
import { NOT_FILED } from './timeline.js';
import type { Task, TaskCallback, TaskState } from './types.js';

// One bit each, as a field apiece would cost 8 bytes a task.
const REPEATS = 1;
const OWN_PAUSE = 2;
/** Paused for any reason. */
const FROZEN = 4;
/** A `holdIn` state is active. */
const GATED = 8;
/** Came due while gated, so the next run replays nothing. */
const WAS_HELD = 16;
const RUNNING = 32;
const DONE = 64;
const CANCELLED = 128;
const ENDED = DONE | CANCELLED;

let created = 0;

export function checkDuration(ms: number, repeats: boolean): void {
  if (repeats) checkPositive('ms', ms);
  else checkNonNegative('ms', ms);
}

/**
 * One timer or delay. `deadline` and `rules.latest` are in the task's own time: the scheduler's while
 * it counts, and a clock stopped at 0 while it is frozen.
 */
export class ScheduledTask extends Countdown implements Task {
  readonly name: string;
  data: unknown;
  readonly order = created++;
  slot = NOT_FILED;
  previous: ScheduledTask | undefined = undefined;
  next: ScheduledTask | undefined = undefined;
  older: ScheduledTask | undefined = undefined;
  newer: ScheduledTask | undefined = undefined;
  readonly #group: TaskGroup;
  readonly #callback: TaskCallback;
  readonly #rules: Rules;
  #flags: number;

  declare [Symbol.dispose]: () => void;

  constructor(
    group: TaskGroup,
    name: string,
    callback: TaskCallback,
    data: unknown,
    rules: Rules,
    repeats: boolean,
  ) {
    super();
    this.name = name;
    this.data = data;
    this.#group = group;
    this.#callback = callback;
    this.#rules = rules;
    this.#flags = repeats ? REPEATS : 0;
  }

  get label(): string {
    const { label } = this.#group;
    return label ? `${label}/${this.name}` : this.name;
  }

  get state(): TaskState {
    if (this.#flags & DONE) return 'done';
    if (this.#flags & CANCELLED) return 'cancelled';
    if (this.#flags & FROZEN) return 'paused';
    return this.#flags & GATED && this.remaining === 0 ? 'held' : 'waiting';
  }

  get remaining(): number {
    return this.#flags & ENDED ? 0 : this.remainingAt(this.now());
  }

  get progress(): number {
    return this.progressWith(this.remaining);
  }

  get hasOwnPause(): boolean {
    return (this.#flags & OWN_PAUSE) !== 0;
  }

  set hasOwnPause(paused: boolean) {
    this.#flags = paused ? this.#flags | OWN_PAUSE : this.#flags & ~OWN_PAUSE;
  }

  pause(): void {
    this.hasOwnPause = true;
    this.#group.loop.update([this]);
  }

  resume(): void {
    this.hasOwnPause = false;
    this.#group.loop.update([this]);
  }

  cancel(): void {
    this.end();
    this.#group.loop.arm();
  }

  extend(ms: number): void {
    checkNonNegative('ms', ms);
    if (this.#flags & ENDED) return;
    this.added += ms;
    this.moveTo(Math.max(this.deadline, this.now()) + ms);
  }

  reset(ms = this.duration): void {
    checkDuration(ms, (this.#flags & REPEATS) !== 0);
    if (!(this.#flags & ENDED)) {
      this.startBurst(ms);
    } else if (!(this.#flags & (REPEATS | CANCELLED)) && !this.#group.disposed) {
      this.#flags &= RUNNING | OWN_PAUSE;
      this.begin(ms);
    }
  }

  flush(): void {
    if (this.#flags & (ENDED | RUNNING)) return;
    if (this.#flags & REPEATS) this.stepGrid({ horizon: dueBy(this.now()) }, 1);
    this.run();
    this.#group.loop.arm();
  }

  /** Makes the task live. It carries on the burst of the delay it `replaces`, for `maxWait`. */
  begin(ms: number, replaces?: ScheduledTask): void {
    const rules = this.#rules;
    const { loop } = this.#group;
    if (rules.signal?.aborted) {
      this.#flags |= CANCELLED;
      return rules.onCancel?.();
    }
    this.#group.names((this.#flags & REPEATS) !== 0).add(this);
    loop.liveTasks++;
    if (rules !== PLAIN_RULES) {
      loop.states.join(this, rules.holdIn);
      loop.states.join(this, rules.pauseIn);
      if (rules.signal) rules.unwatch = watchAbort(rules.signal, this.cancel.bind(this));
    }
    this.#flags |= this.restraints();
    this.startBurst(ms, replaces);
  }

  /** Sets the time left, within the same burst. */
  postpone(ms: number): void {
    this.countFrom(this.now(), ms);
  }

  /** Applies the pauses and holds that are in force at scheduler time `now`. */
  sync(now: number): void {
    const before = this.#flags;
    if (before & ENDED) return;
    const restraints = this.restraints();
    if (before & GATED && !this.remainingAt(before & FROZEN ? 0 : now)) this.#flags |= WAS_HELD;
    this.#flags = (this.#flags & ~(FROZEN | GATED)) | restraints;
    if ((before ^ restraints) & FROZEN) {
      const shift = restraints & FROZEN ? -now : now;
      this.deadline += shift;
      this.#rules.latest += shift;
    }
    const { loop } = this.#group;
    if (restraints) loop.timeline.remove(this);
    else if (this.slot === NOT_FILED) loop.file(this);
  }

  /** Runs the task in a tick. */
  fire(): void {
    if (this.#flags & REPEATS) {
      const { loop } = this.#group;
      const runs = this.#flags & WAS_HELD ? 1 : this.#rules.runsPerTick;
      // Only a replay may come up again in this tick, even if rounding left the deadline due.
      if (!this.stepGrid(loop, runs) && this.deadline <= loop.horizon) loop.file(this);
    }
    this.run();
  }

  /** Cancels the task or marks it done, and drops every reference the scheduler has to it. */
  end(outcome = CANCELLED): void {
    const before = this.#flags;
    this.#flags |= outcome;
    if (before & ENDED) return;
    const rules = this.#rules;
    const { loop } = this.#group;
    loop.timeline.remove(this);
    loop.liveTasks--;
    this.#group.names((before & REPEATS) !== 0).remove(this);
    if (rules !== PLAIN_RULES) {
      loop.states.part(this, rules.holdIn);
      loop.states.part(this, rules.pauseIn);
      rules.unwatch?.();
      if (outcome === CANCELLED) rules.onCancel?.();
    }
  }

  // `private` rather than `#`: a class with # methods spends 8 bytes an instance on a brand.
  private now(): number {
    return this.#flags & FROZEN ? 0 : this.#group.loop.clock.now();
  }

  private restraints(): number {
    const { states } = this.#group.loop;
    const { pauseIn, holdIn } = this.#rules;
    const frozen = this.hasOwnPause || this.#group.isPaused || states.anyActive(pauseIn);
    return (frozen ? FROZEN : 0) | (states.anyActive(holdIn) ? GATED : 0);
  }

  private startBurst(ms: number, replaces?: ScheduledTask): void {
    const rules = this.#rules;
    const now = this.now();
    if (rules.maxWait < Infinity) {
      rules.latest = now + rules.maxWait;
      if (replaces) {
        const bothCount = !((this.#flags | replaces.#flags) & FROZEN);
        const shift = bothCount ? 0 : now - replaces.now();
        rules.latest = Math.min(rules.latest, replaces.#rules.latest + shift);
      }
    }
    this.countFrom(now, ms);
  }

  private countFrom(now: number, ms: number): void {
    this.duration = ms;
    this.added = 0;
    this.moveTo(now + ms);
  }

  private moveTo(deadline: number): void {
    const before = this.deadline;
    this.deadline = Math.min(deadline, this.#rules.latest);
    this.#flags &= ~WAS_HELD;
    const { loop } = this.#group;
    if (this.#flags & (FROZEN | GATED)) return;
    // The timeline finds a later deadline by itself, which makes extending cheap.
    if (this.slot !== NOT_FILED && this.deadline >= before && this.deadline > loop.horizon)
      return loop.armIfOlderThan(1000);
    loop.file(this);
    loop.arm();
    loop.armIfOlderThan(16);
  }

  private run(): void {
    const rules = this.#rules;
    if (!(this.#flags & REPEATS) || (rules !== PLAIN_RULES && --rules.runsLeft === 0))
      this.end(DONE);
    const callback = this.#callback;
    this.#flags = (this.#flags | RUNNING) & ~WAS_HELD;
    try {
      const result = callback(this.data, this);
      if (isThenable(result)) this.watch(result);
    } catch (error) {
      this.#group.loop.report(error, this);
    }
    this.#flags &= ~RUNNING;
  }

  // A method of its own: a closure inside run would make every run allocate.
  private watch(result: PromiseLike<unknown>): void {
    result.then(undefined, (error) => this.#group.loop.report(error, this));
  }
}

disposeWith(ScheduledTask.prototype, 'cancel');
