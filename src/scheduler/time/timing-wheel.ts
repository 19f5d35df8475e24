export interface WheelEntry<Self> {
  readonly deadline: number;
  /** Links among the entries of one bucket. */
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
  readonly #heads = new Array<Entry | undefined>(BUCKETS).fill(undefined);

  reaches({ deadline }: Entry): boolean {
    return deadline >= this.start && deadline < this.start + BUCKETS;
  }

  add(entry: Entry): void {
    const bucket = entry.deadline & MASK;
    entry.next = this.#heads[bucket];
    if (entry.next) entry.next.previous = entry;
    entry.slot = FIRST_WHEEL_SLOT - bucket;
    this.#heads[bucket] = entry;
    this.size++;
  }

  remove(entry: Entry): void {
    const bucket = FIRST_WHEEL_SLOT - entry.slot;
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
