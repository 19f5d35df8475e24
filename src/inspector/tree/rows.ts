import type { Scope, Task } from '../../scheduler/types.js';
import { element, iconButton, setAttribute, setIcon, setText } from '../dom.js';
import { countOf, formatRate, formatTimeLeft, nameOfScope, nameOfTask } from '../format.js';
import { isTask, type Branch, type Row } from './outline.js';
import { isLive } from './task-list.js';

/** Deeper rows are indented no further, to leave room for their names. */
const DEEPEST_INDENT = 8;

export interface RowView {
  readonly element: HTMLElement;
  draw(): void;
}

export function togglePause(task: Task): void {
  if (task.snapshot().paused) task.resume();
  else task.pause();
}

export function createRow({ branch, item }: Row, root: Scope): RowView {
  if (item) return isTask(item) ? taskRow(item, branch.depth + 1) : scopeRow(branch, root);
  const waiting = rowElement('unlisted', branch.depth + 1, nameCell('Listing…'));
  return { element: waiting, draw() {} };
}

const cell = (name: string, ...children: (Node | string)[]): HTMLElement =>
  element('span', { class: name, role: 'gridcell' }, ...children);

function nameCell(name: string): HTMLElement {
  const made = cell('name', name);
  made.title = name;
  return made;
}

function rowElement(kind: string, depth: number, ...cells: HTMLElement[]): HTMLElement {
  const attributes = { class: `row ${kind}`, role: 'row', 'aria-level': String(depth + 1) };
  const row = element('div', attributes, ...cells);
  row.style.setProperty('--depth', String(Math.min(depth, DEEPEST_INDENT)));
  return row;
}

function showStatus(node: Element, status: string): void {
  setText(node, status);
  setAttribute(node, 'data-status', status);
}

function scopeRow(branch: Branch, root: Scope): RowView {
  const { scope } = branch;
  const [pause, hold, rate, size] = [cell('status'), cell('status'), cell('rate'), cell('size')];
  const name = nameCell(nameOfScope(scope, root));
  const row = rowElement('scope', branch.depth, name, pause, hold, rate, size);
  return {
    element: row,
    draw() {
      setAttribute(row, 'aria-expanded', branch.isOpen);
      showStatus(pause, scope.disposed ? 'disposed' : scope.paused ? 'paused' : '');
      showStatus(hold, scope.held ? 'held' : '');
      setText(rate, formatRate(scope.rate));
      setText(size, countOf(scope.size, 'task'));
    },
  };
}

function taskRow(task: Task, depth: number): RowView {
  const name = nameOfTask(task);
  const { kind } = task.snapshot();
  const status = cell('status');
  const bar = element('i', { class: 'bar' });
  const time = element('span');
  const pause = iconButton('pause', `Pause ${name}`, () => togglePause(task));
  const buttons = [
    pause,
    iconButton('run', `Run ${name} now`, () => task.flush()),
    iconButton('close', `Cancel ${name}`, () => task.cancel()),
  ];
  // The keyboard works on the tree as a whole, whose focus no ending task can take away.
  for (const button of buttons) button.tabIndex = -1;
  const cells = [nameCell(name), status, cell('left', bar, time), cell('actions', ...buttons)];
  const row = rowElement('task', depth, ...cells);
  return {
    element: row,
    draw() {
      const { state, remaining } = task;
      showStatus(status, state === 'waiting' ? kind : state);
      setAttribute(row, 'data-state', state);
      setText(time, kind === 'frame' ? 'each frame' : formatTimeLeft(remaining));
      // A sequence that waits for a promise has no deadline, and so no progress.
      const partLeft = remaining < Infinity ? 1 - task.progress : 1;
      bar.style.transform = `scaleX(${partLeft.toFixed(2)})`;
      // The button is about its own pause: `state` also tells of its scope's.
      if (state === 'paused' && task.snapshot().paused) setIcon(pause, 'resume', `Resume ${name}`);
      else setIcon(pause, 'pause', `Pause ${name}`);
      for (const button of buttons) button.toggleAttribute('disabled', !isLive(task));
    },
  };
}
