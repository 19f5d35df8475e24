import type { Scope, Task } from '../../scheduler/types.js';
import { isLive, TaskList } from './task-list.js';

/** A scope that has more tasks than this when first seen starts folded. */
const MANY_TASKS = 100;
/** A list that is out of view this long is dropped, so that it keeps no ended task alive. */
const KEEP_UNSEEN = 5000;

/** What a row stands for. */
export type Item = Scope | Task;

export const isTask = (item: Item): item is Task => 'snapshot' in item;

/** A scope's place in the outline. */
export interface Branch {
  readonly scope: Scope;
  readonly parent: Branch | undefined;
  readonly depth: number;
  /** Call `layOut` after changing this. */
  isOpen: boolean;
  /** The layout that the rest is from. Below a folded scope it is an old one. */
  layout: number;
  row: number;
  firstTaskRow: number;
  taskRows: number;
}

/** The row of `branch` itself, or of one of its tasks. No `item` means a task not listed yet. */
export interface Row {
  readonly branch: Branch;
  readonly item: Item | undefined;
}

/**
 * The tree as numbered rows: each scope, then its child scopes, then its tasks. Rows are counted by
 * `scope.size`, so a scope's tasks are listed only when one of their rows is asked for.
 */
export class Outline {
  rowCount = 0;
  readonly #root: Scope;
  readonly #branches = new WeakMap<Scope, Branch>();
  readonly #lists = new Map<Branch, { tasks: TaskList; layout: number; seenAt: number }>();
  /** Stretches of rows, each a scope's own row or all of its tasks: where they start, and whose. */
  readonly #starts: number[] = [];
  readonly #owners: Branch[] = [];
  #layout = 0;
  #laidOutAt = 0;

  constructor(root: Scope) {
    this.#root = root;
  }

  /** Catches up with the scheduler. Until the next call, no row changes its number. */
  layOut(now: number): void {
    this.#layout++;
    this.#laidOutAt = now;
    this.rowCount = this.#starts.length = this.#owners.length = 0;
    // A stack, as scopes may nest deeper than calls can. A branch comes up twice: for its own row,
    // and after its children for its tasks.
    const stack = [this.#branchOf(this.#root, undefined)];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      if (branch.layout === this.#layout) {
        branch.taskRows = branch.scope.size;
        branch.firstTaskRow = this.#addRows(branch, branch.taskRows);
        continue;
      }
      branch.layout = this.#layout;
      branch.row = this.#addRows(branch, 1);
      branch.taskRows = 0;
      if (!branch.isOpen) continue;
      stack.push(branch);
      for (const child of branch.scope.scopes().reverse())
        stack.push(this.#branchOf(child, branch));
    }
    for (const [branch, { seenAt }] of this.#lists) {
      if (now - seenAt > KEEP_UNSEEN) this.#lists.delete(branch);
    }
  }

  /** For an index from 0 to `rowCount - 1`. */
  rowAt(index: number): Row {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#starts[middle] <= index) low = middle;
      else high = middle - 1;
    }
    const branch = this.#owners[low];
    if (index === branch.row) return { branch, item: branch.scope };
    return { branch, item: this.#tasksOf(branch).at(index - branch.firstTaskRow) };
  }

  /** `undefined` for an item that is gone or folded away. */
  indexOf(item: Item): number | undefined {
    const branch = this.#branches.get(isTask(item) ? item.scope : item);
    if (branch?.layout !== this.#layout) return undefined;
    if (!isTask(item)) return branch.row;
    const position = branch.taskRows > 0 ? this.#tasksOf(branch).indexOf(item) : -1;
    return position >= 0 && position < branch.taskRows ? branch.firstTaskRow + position : undefined;
  }

  /** Opens the scopes above an item, so that the next layout has a row for it if it lives. */
  unfoldTo(item: Item): void {
    const found = this.#search(isTask(item) ? item.scope : item);
    let branch = isTask(item) && isLive(item) ? found : found?.parent;
    // The task may be newer than the list.
    if (branch && branch === found) this.#lists.delete(branch);
    for (; branch; branch = branch.parent) branch.isOpen = true;
  }

  // From the top, since a scope does not tell its parent.
  #search(scope: Scope): Branch | undefined {
    const branches = [this.#branchOf(this.#root, undefined)];
    for (const branch of branches) {
      if (branch.scope === scope) return branch;
      for (const child of branch.scope.scopes()) branches.push(this.#branchOf(child, branch));
    }
    return undefined;
  }

  #addRows(branch: Branch, count: number): number {
    const start = this.rowCount;
    if (count > 0) {
      this.#starts.push(start);
      this.#owners.push(branch);
      this.rowCount += count;
    }
    return start;
  }

  #branchOf(scope: Scope, parent: Branch | undefined): Branch {
    let branch = this.#branches.get(scope);
    if (!branch) {
      const depth = parent ? parent.depth + 1 : 0;
      const isOpen = !parent || scope.size <= MANY_TASKS;
      branch = { scope, parent, depth, isOpen, layout: 0, row: 0, firstTaskRow: 0, taskRows: 0 };
      this.#branches.set(scope, branch);
    }
    return branch;
  }

  #tasksOf(branch: Branch): TaskList {
    const now = this.#laidOutAt;
    const known = this.#lists.get(branch);
    if (known?.layout === this.#layout) return known.tasks;
    known?.tasks.refresh(now);
    const tasks = known?.tasks ?? new TaskList(branch.scope, now);
    this.#lists.set(branch, { tasks, layout: this.#layout, seenAt: now });
    return tasks;
  }
}
