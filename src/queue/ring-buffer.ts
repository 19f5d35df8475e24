const FIRST_CAPACITY = 8;

/** Compares as `Map` compares keys: NaN equals NaN, and 0 equals -0. */
export const isSame = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/**
 * Values in arrival order, in slots that wrap around. Slots outside the live run hold no value.
 * Callers check `size`: they never add past `maxSize` or remove from an empty ring.
 */
export class RingBuffer<T> {
  size = 0;
  #slots: (T | undefined)[] = [];
  #head = 0;
  declare readonly maxSize: number;

  constructor(maxSize: number) {
    this.maxSize = maxSize;
  }

  get capacity(): number {
    return this.#slots.length;
  }

  /** The value `offset` places after the oldest; `undefined` in an empty ring. */
  at(offset: number): T | undefined {
    return this.#slots[this.#slotOf(offset)];
  }

  /** The offset of the oldest equal value, or of the newest; -1 if there is none. */
  find(value: unknown, newestFirst?: boolean): number {
    for (let passed = 0; passed < this.size; passed++) {
      const offset = newestFirst ? this.size - 1 - passed : passed;
      if (isSame(this.at(offset), value)) return offset;
    }
    return -1;
  }

  push(value: T): void {
    if (this.size === this.capacity) this.#resize(this.size * 2 || FIRST_CAPACITY);
    this.#slots[this.#slotOf(this.size++)] = value;
  }

  /** Removes the oldest. */
  shift(): T {
    const slot = this.#head;
    this.#head = this.#slotOf(1);
    return this.#vacate(slot);
  }

  /** Removes the newest. */
  pop(): T {
    return this.#vacate(this.#slotOf(this.size - 1));
  }

  /** Closes the gap from the nearer end, so that a value near either end is cheap to remove. */
  removeAt(offset: number): T {
    const value = this.at(offset) as T;
    const step = offset * 2 < this.size - 1 ? -1 : 1;
    for (let gap = offset; gap > 0 && gap < this.size - 1; gap += step) {
      this.#slots[this.#slotOf(gap)] = this.at(gap + step);
    }
    if (step < 0) this.shift();
    else this.pop();
    return value;
  }

  clear(release?: boolean): void {
    while (this.size > 0) this.pop();
    if (release) this.#resize(0);
  }

  /** Oldest first. */
  toArray(length = this.size): T[] {
    // Not `Array.from({ length })`, which costs more than all the puts that fill it.
    const values = new Array<T>(length);
    for (let offset = 0; offset < this.size; offset++) values[offset] = this.at(offset) as T;
    return values;
  }

  #slotOf(offset: number): number {
    // `| 0` spares V8 an overflow check, which is a tenth of a put and get.
    const slot = (this.#head + offset) | 0;
    return slot < this.capacity ? slot : (slot - this.capacity) | 0;
  }

  #vacate(slot: number): T {
    const value = this.#slots[slot] as T;
    this.#slots[slot] = undefined;
    this.size--;
    return value;
  }

  #resize(capacity: number): void {
    this.#slots = this.toArray(Math.min(capacity, this.maxSize));
    this.#head = 0;
  }
}
