import { describe } from '../../support/check.js';
import { disposalError } from '../../support/disposal.js';
import type { FrameRunner } from '../loop/frames.js';
import { Lane } from '../loop/lane.js';
import type { Loop } from '../loop/loop.js';
import { PLAIN_RULES, type Gates } from '../tasks/rules.js';
import type { Runner } from '../tasks/runner.js';
import { ScopeClock } from '../time/scope-clock.js';
import { NameIndex, type Named } from './name-index.js';
import type { States } from './states.js';
import type { Scope } from '../types.js';

/** What all the scopes of a scheduler have in common. */
export interface Engine {
  readonly loop: Loop;
  readonly states: States;
  readonly runner: Runner;
}

/** The inside of a scope: its place in the tree, and the rate, pause and hold that follow from it. */
export class ScopeNode<Task extends Named<Task>> {
  readonly engine: Engine;
  readonly label: string | undefined;
  readonly clock = new ScopeClock();
  /** What users hold. Set by its constructor. */
  handle!: Scope;
  /** Both are made with the first task, which keeps an empty scope small. */
  tasks: NameIndex<Task> | undefined = undefined;
  lane: Lane | undefined = undefined;
  children: Set<ScopeNode<Task>> | undefined = undefined;
  /** Call `sync` after changing either of these two. */
  timeScale: number;
  hasOwnPause = false;
  isHeld = false;
  /** The scope's time when a hold last ended. */
  releasedAt: number | undefined = undefined;
  isDisposed = false;
  readonly #parent: ScopeNode<Task> | undefined;
  readonly #gates: Gates;
  readonly #bornAt: number;
  #isPausedIfVisible = false;
  #signal: AbortSignal | undefined = undefined;
  #cleanups: Set<() => void> | undefined = undefined;

  constructor(
    engine: Engine,
    parent?: ScopeNode<Task>,
    label?: string,
    timeScale = 1,
    gates: Gates = PLAIN_RULES,
  ) {
    this.engine = engine;
    this.label = label;
    this.timeScale = timeScale;
    this.#parent = parent;
    this.#gates = gates;
    const now = engine.loop.clock.now();
    this.sync(now);
    this.#bornAt = this.clock.at(now);
    if (parent) (parent.children ??= new Set()).add(this);
    if (gates !== PLAIN_RULES) this.onDispose(engine.states.watch(gates, this));
  }

  get isOpen(): boolean {
    return !this.isHeld && !this.clock.isPaused;
  }

  get signal(): AbortSignal {
    if (!this.#signal) {
      const controller = new AbortController();
      const abort = this.onDispose(() => controller.abort(disposalError(this.disposedMessage())));
      this.#signal = controller.signal;
      if (this.isDisposed) abort();
    }
    return this.#signal;
  }

  /** The time that its tasks' deadlines are in. */
  now(): number {
    return this.clock.at(this.engine.loop.clock.now());
  }

  age(): number {
    return this.now() - this.#bornAt;
  }

  isBudgetSpent(): boolean {
    const { loop } = this.engine;
    return loop.isTicking && loop.isOverBudget();
  }

  rateIfVisible(pauseIn: readonly string[]): number {
    const { states, loop } = this.engine;
    const isPaused = this.#isPausedIfVisible || states.anyActive(pauseIn, 'hidden');
    return isPaused ? 0 : this.clock.rate * loop.clock.scale;
  }

  get isRoot(): boolean {
    return !this.#parent;
  }

  keepAwake(handle: { name: string }): void {
    const { loop } = this.engine;
    const task = this.tasks?.newestOfKind('frame', handle.name);
    if (task) loop.frames.views.add(task as unknown as FrameRunner);
    loop.arm(true);
  }

  add(task: Task): void {
    this.lane ??= new Lane(this.engine.loop, this.clock, this.isOpen);
    (this.tasks ??= new NameIndex()).add(task);
    this.engine.loop.liveTasks++;
  }

  remove(task: Task): void {
    this.tasks!.remove(task);
    this.engine.loop.liveTasks--;
  }

  /** Applies the scales, pauses and holds in force at scheduler time `now`. Visits no task. */
  sync(now: number): void {
    // A list, as scopes may nest deeper than calls can.
    const nodes: ScopeNode<Task>[] = [this];
    for (const node of nodes) {
      if (node.syncAlone(now)) node.children?.forEach((child) => nodes.push(child));
    }
  }

  private syncAlone(now: number): boolean {
    const { clock } = this;
    const { states } = this.engine;
    const parent = this.#parent;
    // The limit keeps a product of huge scales finite.
    const rate = Math.min((parent?.clock.rate ?? 1) * this.timeScale, Number.MAX_SAFE_INTEGER);
    const paused =
      this.hasOwnPause || !!parent?.clock.isPaused || states.anyActive(this.#gates.pauseIn);
    const held = !!parent?.isHeld || states.anyActive(this.#gates.holdIn);
    const pausedIfVisible =
      this.hasOwnPause ||
      (!!parent && parent.#isPausedIfVisible) ||
      states.anyActive(this.#gates.pauseIn, 'hidden');
    const isSame = rate === clock.rate && paused === clock.isPaused && held === this.isHeld;
    if (isSame && pausedIfVisible === this.#isPausedIfVisible) return false;

    this.#isPausedIfVisible = pausedIfVisible;
    if (rate !== clock.rate) clock.setRate(rate, now, this.mayHaveTaskDueAt(now));
    clock.setPaused(paused, now);
    if (this.isHeld && !held) this.releasedAt = clock.at(now);
    this.isHeld = held;
    this.lane?.update(this.isOpen);
    return true;
  }

  /** This scope and all below it. */
  subtree(): ScopeNode<Task>[] {
    const nodes: ScopeNode<Task>[] = [this];
    for (const node of nodes) node.children?.forEach((child) => nodes.push(child));
    return nodes;
  }

  /** Calls `cleanup` once: at disposal, or earlier through the returned function. */
  onDispose(cleanup: () => void): () => void {
    const cleanups = (this.#cleanups ??= new Set());
    const once = (): void => void (cleanups.delete(once) && cleanup());
    cleanups.add(once);
    return once;
  }

  /** Call once the scope is marked as disposed of and its tasks have ended. */
  release(): void {
    this.#parent?.children!.delete(this);
    this.lane?.refile();
    this.#cleanups?.forEach((cleanup) => cleanup());
  }

  checkOpen(): void {
    if (this.isDisposed) throw new Error(this.disposedMessage());
  }

  private disposedMessage(): string {
    return `The scope ${this.label ? `${describe(this.label)} ` : ''}is disposed`;
  }

  // A task with a pause or hold of its own is not in the lane, and may be due for all we know.
  private mayHaveTaskDueAt(now: number): boolean {
    const { lane, tasks } = this;
    return !!lane && (tasks!.size > lane.size || lane.hasTaskDueAt(now));
  }
}
