import { checkNonNegative, checkString, isObject } from '../support/check.js';
import { disposeWith } from '../support/disposable.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { FRAME } from './drivers/driver.js';
import { DELAY, FRAME_TASK, TIMER } from './tasks/kinds.js';
import { readGates } from './tasks/rules.js';
import { schedule } from './tasks/schedule.js';
import type { ScheduledTask } from './tasks/scheduled-task.js';
import { ScopeNode } from './scopes/scope-node.js';
import { setOwnPause } from './task-handle.js';
import { TOOL_ACCESS, type ToolAccess } from './tool-access.js';
import type { Scope, ScopeOptions, Task, TaskCallback, WaitOptions } from './types.js';
import { wait } from './wait.js';

export type { Scope };

const NO_OPTIONS = {};
const SCOPE_OPTIONS = ['timeScale', 'pauseIn', 'holdIn'];

/** A scope as users see it. The `Scope` interface has its documentation and its overloads. */
class ScopeHandle {
  readonly #node: ScopeNode<ScheduledTask>;

  declare [Symbol.dispose]: () => void;

  constructor(node: ScopeNode<ScheduledTask>) {
    this.#node = node;
    node.handle = this as Scope;
  }

  get [Symbol.toStringTag](): string {
    return 'Scope';
  }

  get [TOOL_ACCESS](): ToolAccess {
    return this.#node;
  }

  get label(): string | undefined {
    return this.#node.label;
  }

  get now(): number {
    return this.#node.age();
  }

  get timeScale(): number {
    return this.#node.timeScale;
  }

  set timeScale(timeScale: number) {
    checkNonNegative('timeScale', timeScale);
    this.#node.timeScale = timeScale;
    this.#sync();
  }

  get rate(): number {
    const { clock, engine } = this.#node;
    return clock.isPaused ? 0 : clock.rate * engine.loop.clock.scale;
  }

  get paused(): boolean {
    return this.#node.clock.isPaused;
  }

  get held(): boolean {
    return this.#node.isHeld;
  }

  get disposed(): boolean {
    return this.#node.isDisposed;
  }

  get signal(): AbortSignal {
    return this.#node.signal;
  }

  get size(): number {
    return this.#node.tasks?.size ?? 0;
  }

  timer(name: string, ms: number, run: TaskCallback, options = NO_OPTIONS): Task | undefined {
    return schedule(this.#node, TIMER, name, ms, run, options);
  }

  delay(name: string, ms: number, run: TaskCallback, options = NO_OPTIONS): Task | undefined {
    return schedule(this.#node, DELAY, name, ms, run, options);
  }

  everyFrame(name: string, run: TaskCallback, options = NO_OPTIONS): Task | undefined {
    return schedule(this.#node, FRAME_TASK, name, 0, run, options);
  }

  wait(ms: number, options: WaitOptions = NO_OPTIONS): Promise<void> {
    return wait(this as Scope, ms, options);
  }

  get(name: string): Task | undefined {
    checkString('name', name);
    return this.#node.tasks?.newest(name)?.handle;
  }

  has(name: string): boolean {
    checkString('name', name);
    return !!this.#node.tasks?.newest(name);
  }

  tasks(name?: string): Task[] {
    const tasks = name === undefined ? (this.#node.tasks?.all() ?? []) : this.#named(name);
    return tasks.sort((a, b) => a.order - b.order).map((task) => task.handle);
  }

  pause(name: string): void {
    setOwnPause(this.#named(name), () => true);
  }

  resume(name: string): void {
    setOwnPause(this.#named(name), () => false);
  }

  toggle(name: string): void {
    setOwnPause(this.#named(name), (hadPause) => !hadPause);
  }

  cancel(name: string): void {
    this.#cancelEach(this.#named(name));
  }

  pauseAll(): void {
    this.#node.hasOwnPause = true;
    this.#sync();
  }

  resumeAll(): void {
    this.#node.hasOwnPause = false;
    this.#sync();
  }

  cancelAll(): void {
    this.#cancelEach(tasksOf(this.#node.subtree()));
  }

  claim(state: string): () => void {
    checkString('state', state);
    const node = this.#node;
    node.checkOpen();
    // The cleanup comes first, as a listener may dispose of the scope.
    const release = node.onDispose(() => node.engine.states.countClaims(state, -1));
    node.engine.states.countClaims(state, 1);
    return release;
  }

  scope(label?: string, options: ScopeOptions = NO_OPTIONS): Scope {
    if (label !== undefined) checkString('label', label);
    // Not refused: a second argument, such as the index that `map` passes, has always been allowed.
    const given: ScopeOptions = isObject(options) ? options : ({ options } as ScopeOptions);
    const { timeScale = 1 } = given;
    checkNonNegative('timeScale', timeScale);
    const gates = readGates(given);
    const parent = this.#node;
    parent.checkOpen();
    warnOfUnknownOptions('scope()', given, SCOPE_OPTIONS);
    return new ScopeHandle(new ScopeNode(parent.engine, parent, label, timeScale, gates)) as Scope;
  }

  scopes(): Scope[] {
    return Array.from(this.#node.children ?? [], (child) => child.handle);
  }

  dispose(): void {
    const nodes = this.#node.subtree();
    // All are closed first, so that no user code called on the way can add a task.
    for (const node of nodes) node.isDisposed = true;
    this.#cancelEach(tasksOf(nodes));
    for (const node of nodes) node.release();
  }

  #named(name: string): ScheduledTask[] {
    checkString('name', name);
    return this.#node.tasks?.named(name) ?? [];
  }

  #cancelEach(tasks: ScheduledTask[]): void {
    for (const task of tasks) task.cancel();
    this.#node.engine.loop.arm();
  }

  #sync(): void {
    const { loop } = this.#node.engine;
    this.#node.sync(loop.clock.now());
    loop.armAfterPause(loop.isAlarmOlderThan(FRAME));
  }
}

disposeWith(ScopeHandle.prototype, 'dispose');

function tasksOf(nodes: ScopeNode<ScheduledTask>[]): ScheduledTask[] {
  const tasks: ScheduledTask[] = [];
  for (const node of nodes) node.tasks?.all(tasks);
  return tasks;
}

/** The class that `Scheduler` extends, typed by the interface so that nothing internal is published. */
export const BaseScope = ScopeHandle as new (node: unknown) => Scope;
