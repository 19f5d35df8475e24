import { watchAbort } from '../../support/abort.js';
import { dueBy } from '../time/clock.js';
import { FRAME } from '../drivers/driver.js';
import type { Lane, LaneTask } from '../loop/lane.js';
import type { Loop } from '../loop/loop.js';
import { PLAIN_RULES, type Rules, type TaskOptions } from './rules.js';
import type { Outcome } from './runner.js';
import type { ScopeNode } from '../scopes/scope-node.js';
import type { TaskKind } from '../scopes/name-index.js';
import { NOT_FILED } from '../time/timeline.js';
import type { Task, TaskCallback, TaskState } from '../types.js';

/** No sleep of a computer is shorter than this. */
const SHORTEST_SLEEP = 1000;

let created = 0;

/**
 * What every kind of task has: a countdown, and the pauses and holds of its own. Its scope's are
 * not its concern, as they stop the whole lane.
 *
 * `deadline` and `rules.latest` are in the scope's time while the task counts, and on a clock
 * stopped at 0 while it is frozen.
 */
export abstract class ScheduledTask implements LaneTask {
  deadline = 0;
  readonly order = created++;
  slot = NOT_FILED;
  previous: LaneTask | undefined = undefined;
  next: LaneTask | undefined = undefined;
  /** A delay's length, or a timer's interval. */
  duration = 0;
  /** The length of the present countdown, if not `duration`. `progress` is a part of it. */
  span: number | undefined = undefined;
  /** `'spent'` is done and then cancelled, so that nothing restarts it. */
  phase: 'live' | 'done' | 'spent' | 'cancelled' = 'live';
  /** Call `sync` after changing this. */
  hasOwnPause = false;
  /** By its own pause or a `pauseIn` state of its own. */
  protected isFrozen = false;
  protected isRunning = false;
  /** The number of ticks when it was first found due, since it last ran. */
  private dueSinceTick: number | undefined = undefined;
  older: ScheduledTask | undefined = undefined;
  newer: ScheduledTask | undefined = undefined;
  readonly node: ScopeNode<ScheduledTask>;
  readonly name: string;
  private readonly callback: TaskCallback;
  data: unknown;
  rules: Rules;
  /** What users hold. Set by its constructor. */
  handle!: Task;

  constructor(
    node: ScopeNode<ScheduledTask>,
    name: string,
    callback: TaskCallback,
    data: unknown,
    rules: Rules,
  ) {
    this.node = node;
    this.name = name;
    this.callback = callback;
    this.data = data;
    this.rules = rules;
  }

  abstract get kind(): TaskKind;
  /** Call after `begin`. `replaces` is the task that it takes the place of. */
  abstract start(ms: number, options?: TaskOptions, replaces?: ScheduledTask): void;
  abstract fire(lane: Lane, loop: Loop): void;
  abstract flush(): void;
  abstract reset(ms: number): void;

  get state(): TaskState {
    const { phase, node } = this;
    if (phase !== 'live') return phase === 'spent' ? 'done' : phase;
    if (this.isFrozen || node.clock.isPaused) return 'paused';
    return (node.isHeld || this.isGated()) && this.remaining === 0 ? 'held' : 'waiting';
  }

  get remaining(): number {
    if (this.phase !== 'live') return 0;
    const now = this.now();
    return this.deadline <= dueBy(now) ? 0 : this.deadline - now;
  }

  get overdue(): number {
    return this.phase === 'cancelled' ? 0 : Math.max(0, this.now() - this.deadline);
  }

  /** Makes the task live, with no countdown yet. Returns false if its signal has aborted. */
  begin(): boolean {
    const { rules, node } = this;
    this.phase = rules.signal?.aborted ? 'cancelled' : 'live';
    if (this.phase === 'cancelled') {
      this.tellOfCancel();
      return false;
    }
    node.add(this);
    if (rules !== PLAIN_RULES) rules.unwatch = this.watchGates();
    this.isFrozen = this.shouldFreeze();
    return true;
  }

  extend(ms: number): void {
    const now = this.now();
    const from = Math.max(this.deadline, now);
    this.moveTo(from + ms);
    // `maxWait` may have refused some or all of it.
    this.span = (this.span ?? this.duration) + Math.max(0, this.deadline - from);
  }

  shorten(ms: number): void {
    const now = this.now();
    if (this.deadline > now) this.moveTo(Math.max(now, this.deadline - ms));
  }

  moveTo(deadline: number): void {
    const before = this.deadline;
    this.deadline = Math.min(deadline, this.rules.latest);
    if (this.isFrozen || this.isGated()) return;
    const lane = this.node.lane!;
    const { loop } = this.node.engine;
    // The lane finds a later deadline by itself, which makes extending cheap.
    if (this.slot !== NOT_FILED && this.deadline >= before && this.deadline > lane.horizon) {
      if (loop.isAlarmOlderThan(SHORTEST_SLEEP)) loop.arm(true);
    } else {
      lane.file(this);
      loop.arm(loop.isAlarmOlderThan(FRAME));
    }
  }

  /** Applies its own pauses and holds that are in force at scheduler time `now`. */
  sync(now: number): void {
    if (this.phase !== 'live') return;
    const isFrozen = this.shouldFreeze();
    if (isFrozen !== this.isFrozen) {
      const shift = this.node.clock.at(now) * (isFrozen ? -1 : 1);
      this.deadline += shift;
      this.rules.latest += shift;
      this.isFrozen = isFrozen;
    }
    this.place(!isFrozen && !this.isGated());
  }

  /** Ends the task for good. The caller arms the loop. */
  cancel(): void {
    if (this.phase === 'done') this.phase = 'spent';
    if (this.phase !== 'live') return;
    this.end('cancelled');
    this.tellOfCancel();
  }

  hasMissedATick(ticks: number): boolean {
    return (this.dueSinceTick ??= ticks) < ticks;
  }

  now(): number {
    return this.isFrozen ? 0 : this.node.now();
  }

  /** Drops every reference that the scheduler has to the task. */
  protected end(phase: 'done' | 'cancelled'): void {
    this.phase = phase;
    this.place(false);
    this.node.remove(this);
    this.rules.unwatch?.();
  }

  protected place(canRun: boolean): void {
    if (!canRun) this.node.lane!.remove(this);
    else if (this.slot === NOT_FILED) this.node.lane!.file(this);
  }

  /** For the `run` event. The clock is not read unless somebody listens. */
  protected lateness(): number {
    return this.node.engine.runner.isWatched ? this.overdue : 0;
  }

  protected run(argument: unknown, late: number): Outcome {
    const { runner } = this.node.engine;
    this.isRunning = true;
    this.dueSinceTick = undefined;
    const outcome = runner.isWatched
      ? runner.callTimed(this.callback, argument, this.handle, late)
      : runner.call(this.callback, argument, this.handle);
    this.isRunning = false;
    return outcome;
  }

  /** Whether a `holdIn` state of its own is active. */
  protected isGated(): boolean {
    return this.rules !== PLAIN_RULES && this.node.engine.states.anyActive(this.rules.holdIn);
  }

  // `private` rather than `#`: a class with # methods spends 8 bytes an instance on a brand.
  private shouldFreeze(): boolean {
    const { hasOwnPause, rules } = this;
    return (
      hasOwnPause || (rules !== PLAIN_RULES && this.node.engine.states.anyActive(rules.pauseIn))
    );
  }

  private watchGates(): () => void {
    const { rules } = this;
    const unwatchStates = this.node.engine.states.watch(rules, this);
    const unwatchSignal = rules.signal && watchAbort(rules.signal, () => this.handle.cancel());
    return () => {
      unwatchStates();
      unwatchSignal?.();
    };
  }

  private tellOfCancel(): void {
    const { onCancel } = this.rules;
    if (onCancel) void this.node.engine.runner.call(() => onCancel(), undefined, this.handle);
  }
}
