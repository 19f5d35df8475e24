import { Queue } from '../../queue/queue.js';
import type { DuplicateRule } from '../../queue/types.js';
import { ChurnMap } from '../../support/churn-map.js';
import type { QueuedJob } from './queued-job.js';

/**
 * The waiting jobs, in order. A job that leaves from the middle leaves a gap, which `peek` skips, so
 * the line counts keys itself: a `Queue`'s index cannot forget a value in the middle.
 */
export class WaitingLine {
  size = 0;
  readonly #queue = new Queue<QueuedJob>();
  /** Jobs back for a retry, the next one last. No more than the queue's concurrency. */
  #head: QueuedJob[] = [];
  readonly #rule: DuplicateRule;
  readonly #keysByHandler = new Map<string | undefined, ChurnMap<unknown, number>>();
  #isHeadSorted = true;
  #gaps = 0;
  #positions = 0;

  constructor(rule: DuplicateRule) {
    this.#rule = rule;
  }

  refuses(handler: string | undefined, key: unknown): boolean {
    if (this.#rule === 'allow' || !this.#keysByHandler.get(handler)?.get(key)) return false;
    if (this.#rule === 'reject') return true;
    if (this.#queue.peekLast()?.phase !== 'waiting') this.closeGaps();
    const newest = this.#queue.peekLast() ?? this.#sortedHead().find(isLive);
    const isNewest = newest?.handler === handler && [key].includes(newest?.key);
    return this.#rule === 'reject-recent' ? isNewest : !isNewest;
  }

  putAtTail(job: QueuedJob): void {
    job.position = this.#positions++;
    this.#queue.put(job);
    this.#count(job, 1);
  }

  putAtHead(job: QueuedJob): void {
    this.#head.push(job);
    this.#isHeadSorted = false;
    this.#count(job, 1);
  }

  /** The job that is next. */
  peek(): QueuedJob | undefined {
    if (this.#head.length > 0) {
      const head = this.#sortedHead();
      for (; head.length > 0 && !isLive(head[head.length - 1]); this.#gaps--) head.pop();
      if (head.length > 0) return head[head.length - 1];
    }
    let job = this.#queue.peek();
    for (; job && !isLive(job); job = this.#queue.peek(), this.#gaps--) this.#queue.get();
    return job;
  }

  /** The caller checks `size` first. */
  take(): QueuedJob {
    if (this.#gaps > 0) this.peek();
    const job = (this.#head.length > 0 ? this.#sortedHead().pop() : this.#queue.get()) as QueuedJob;
    this.#count(job, -1);
    return job;
  }

  takeAll(): QueuedJob[] {
    const jobs = this.toArray();
    this.size = this.#gaps = this.#head.length = 0;
    this.#queue.wipe({ release: true });
    this.#keysByHandler.clear();
    return jobs;
  }

  toArray(): QueuedJob[] {
    return [...[...this.#sortedHead()].reverse(), ...this.#queue].filter(isLive);
  }

  /** Takes note that a job has stopped waiting, other than by `take`. */
  forget(job: QueuedJob): void {
    this.#count(job, -1);
    if (++this.#gaps > this.size) this.closeGaps();
  }

  /** Has to come before a job that left a gap waits again, or it would be in the line twice. */
  closeGaps(): void {
    this.peek();
    if (this.#gaps === 0) return;
    const jobs = [...this.#queue].filter(isLive);
    this.#queue.wipe();
    for (const job of jobs) this.#queue.put(job);
    this.#head = this.#head.filter(isLive);
    this.#gaps = 0;
  }

  #sortedHead(): QueuedJob[] {
    if (!this.#isHeadSorted) this.#head.sort((a, b) => b.position - a.position);
    this.#isHeadSorted = true;
    return this.#head;
  }

  #count({ handler, key }: QueuedJob, change: number): void {
    this.size += change;
    if (this.#rule === 'allow') return;
    const counts = this.#keysByHandler.get(handler) ?? new ChurnMap<unknown, number>();
    this.#keysByHandler.set(handler, counts);
    const count = (counts.get(key) ?? 0) + change;
    if (count > 0) counts.set(key, count);
    else counts.delete(key);
  }
}

const isLive = (job: QueuedJob): boolean => job.phase === 'waiting';
