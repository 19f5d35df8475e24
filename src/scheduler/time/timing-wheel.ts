export interface WheelEntry<Self> {
  readonly deadline: number;
  /** Links among the entries of one bucket. `previous` is filled in only when a removal needs it. */
  previous: Self | undefined;
  next: Self | undefined;
  slot: number;
}

/** One bucket a millisecond, so the wheel reaches 16 seconds ahead. */
const BUCKETS = 2 ** 14;
const MASK = BUCKETS - 1;

/** Wheel slots count down from here, which keeps them apart from heap slots and NOT_FILED. */
const FIRST_WHEEL_SLOT = -2;

/** Unordered buckets of entries by deadline, with amortised O(1) add and remove. It only turns forward. */
export class TimingWheel<Entry extends WheelEntry<Entry>> {
  size = 0;
  /** The time of the earliest bucket: no entry is due before this. */
  start = 0;
  #heads: (Entry | undefined)[] = [];

  reaches({ deadline }: Entry): boolean {
    return deadline >= this.start && deadline < this.start + BUCKETS;
  }

  add(entry: Entry): void {
    if (this.#heads.length === 0) this.#heads = new Array<undefined>(BUCKETS).fill(undefined);
    const bucket = entry.deadline & MASK;
    entry.next = this.#heads[bucket];
    entry.slot = FIRST_WHEEL_SLOT - bucket;
    this.#heads[bucket] = entry;
    this.size++;
  }

  remove(entry: Entry): void {
    const bucket = FIRST_WHEEL_SLOT - entry.slot;
    // Setting `previous` in `add` would touch a second task, a cache miss, at each run of a timer.
    // So it is filled in here. Those that lack it are at the front, and each is walked once.
    for (let at = this.#heads[bucket]; at?.next && !at.next.previous; at = at.next) {
      at.next.previous = at;
    }
    const { previous, next } = entry;
    entry.previous = entry.next = undefined;
    if (next) next.previous = previous;
    if (previous) previous.next = next;
    else this.#heads[bucket] = next;
    this.size--;
  }

  /** Turns past the earliest bucket, and moves its entries to `target`. */
  turnInto(target: { file(entry: Entry): void }): void {
    const bucket = this.start++ & MASK;
    for (let entry = this.#heads[bucket], next; entry; entry = next) {
      next = entry.next;
      entry.previous = entry.next = undefined;
      this.size--;
      target.file(entry);
    }
    this.#heads[bucket] = undefined;
  }
}
