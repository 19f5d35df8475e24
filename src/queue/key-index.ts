import { ChurnMap } from '../support/churn-map.js';
import { isSame, RingBuffer } from './ring-buffer.js';
import type { DuplicateRule } from './types.js';

/** The keys of the queued values, in the same order, and how often each occurs. */
export class KeyIndex<T> {
  readonly #keys: RingBuffer<unknown>;
  readonly #counts = new ChurnMap<unknown, number>();
  readonly #rule: DuplicateRule;
  declare readonly keyOf: (value: T) => unknown;

  constructor(maxSize: number, rule: DuplicateRule, keyOf = (value: T): unknown => value) {
    this.#keys = new RingBuffer(maxSize);
    this.#rule = rule;
    this.keyOf = keyOf;
  }

  has(key: unknown): boolean {
    return this.#counts.get(key) !== undefined;
  }

  refuses(key: unknown): boolean {
    if (this.#rule === 'allow' || !this.has(key)) return false;
    if (this.#rule === 'reject') return true;
    const isNewest = isSame(key, this.#keys.at(this.#keys.size - 1));
    return this.#rule === 'reject-recent' ? isNewest : !isNewest;
  }

  push(key: unknown): void {
    this.#count(key, 1);
    this.#keys.push(key);
  }

  /** As `RingBuffer.find`, by the value's key. An absent key costs no search. */
  find(value: T, newestFirst: boolean): number {
    const key = this.keyOf(value);
    return this.has(key) ? this.#keys.find(key, newestFirst) : -1;
  }

  removeAt(offset: number): void {
    this.#count(this.#keys.removeAt(offset), -1);
  }

  clear(release?: boolean): void {
    this.#keys.clear(release);
    this.#counts.clear();
  }

  #count(key: unknown, change: number): void {
    const count = (this.#counts.get(key) ?? 0) + change;
    if (count > 0) this.#counts.set(key, count);
    else this.#counts.delete(key);
  }
}
