import type { Scope, Task } from '../scheduler/types.js';

/** More than a row shows. Laying out all of a huge name would cost a frame. */
const LONGEST_NAME = 200;

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
] as const;

export const formatCount = (count: number): string =>
  String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A countdown. It is rounded up, so that only a task that is due shows 0. */
export function formatTimeLeft(ms: number): string {
  if (ms === Infinity) return '∞';
  const [unit, size] = UNITS.find(([, size]) => ms >= 2 * size) ?? ['s', 1000];
  const tenths = Math.ceil((ms * 10) / size - 1e-6);
  return tenths < 10_000 ? `${(tenths / 10).toFixed(1)} ${unit}` : `>999 ${unit}`;
}

/** A time that was measured. */
export function formatSpan(ms: number): string {
  return ms < 999.5 ? `${ms.toFixed(ms < 9.95 ? 1 : 0)} ms` : formatTimeLeft(ms);
}

export const formatRate = (rate: number): string => `×${Number(rate.toPrecision(3))}`;

export const clip = (name: string): string =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;

export const nameOfTask = (task: Task): string => clip(task.name) || '(unnamed)';

export const nameOfScope = (scope: Scope, root: Scope): string =>
  scope === root ? 'scheduler' : clip(scope.label || '(unnamed scope)');
