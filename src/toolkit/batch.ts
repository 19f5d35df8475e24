import { Queue } from '../queue/queue.js';
import type { QueueOptions } from '../queue/types.js';
import type { GateOptions, Scope } from '../scheduler/types.js';
import { checkFunction, checkLimit, checkNonNegative } from '../support/check.js';
import { checkTool, GATE_OPTIONS, readGates } from './arguments.js';
import { callApart, reportRejection } from './call-apart.js';
import { hasCome, ToolDelay } from './tool-delay.js';

/** What `batch` returns. */
export interface Batch<Item> {
  /** Adds an item. Returns false when it is refused. */
  (item: Item): boolean;
  /** How many items are waiting. */
  readonly size: number;
  /** Delivers the waiting items now, even if held or paused. */
  readonly flush: () => void;
  /** Drops the waiting items. */
  readonly cancel: () => void;
}

/** Options of `batch`. */
export interface BatchOptions<Item>
  extends GateOptions, Pick<QueueOptions<Item>, 'duplicates' | 'key'> {
  /** A batch of this many items is delivered on the next tick, and none is larger. */
  maxSize?: number;
}

/** Collects items, and gives them to `callback` together, `ms` after the first. */
export function batch<Item>(
  scope: Scope,
  name: string,
  ms: number,
  callback: (items: Item[]) => unknown,
  options: BatchOptions<Item> = {},
): Batch<Item> {
  checkTool('batch', scope, name, options, ['maxSize', 'duplicates', 'key', ...GATE_OPTIONS]);
  const { maxSize = Infinity, duplicates, key } = options;
  checkNonNegative('ms', ms);
  checkFunction('callback', callback);
  checkLimit('maxSize', maxSize);
  const items = new Queue({ duplicates, key });
  const delay = new ToolDelay(scope, name, readGates(options), deliverDue, cancel);
  /** The first this many items are due. The rest are the open batch, which is due at `closesAt`. */
  let closed = 0;
  let closesAt = 0;

  function add(item: Item): boolean {
    if (delay.hasEnded || !items.put(item)) return false;
    const open = items.size - closed;
    if (open > 1 && open < maxSize) return true;
    const { now } = delay;
    if (open === maxSize) closed = items.size;
    else closesAt = now + ms;
    arm(now);
    return true;
  }

  function arm(now: number): void {
    if (items.size === 0) cancel();
    else delay.moveTo(closed > 0 ? now : closesAt, now);
  }

  function takeBatch(): Item[] {
    const taken: Item[] = [];
    for (; closed > 0 && taken.length < maxSize; closed--) taken.push(items.get() as Item);
    arm(delay.now);
    return taken;
  }

  /** Only what is closed by now, or a callback that adds items would never let it end. */
  function deliverClosed(deliver: (taken: Item[]) => unknown, isForced?: boolean): unknown {
    let outcome: unknown;
    for (let left = closed; left > 0 && closed > 0; left -= maxSize) {
      outcome = deliver(takeBatch());
      if (!isForced && !delay.isFree) break;
    }
    return outcome;
  }

  function deliverDue(now: number): unknown {
    if (closed === 0 || hasCome(closesAt, now)) closed = items.size;
    return deliverClosed((taken) => callApart(scope, name, callback, taken));
  }

  function flush(): void {
    closed = items.size;
    deliverClosed((taken) => reportRejection(scope, name, callback(taken)), true);
  }

  function cancel(): void {
    items.wipe({ release: true });
    closed = 0;
    delay.clear();
  }

  Object.defineProperty(add, 'size', { get: () => items.size });
  return Object.assign(add, { flush, cancel }) as Batch<Item>;
}
