import { checkScheduler } from '../scheduler/check-scheduler.js';
import { Scheduler } from '../scheduler/scheduler.js';
import { Overlay } from './overlay.js';
import { RunHistory } from './runs/run-history.js';
import { RunsView } from './runs/runs-view.js';
import { StatesView } from './states-view.js';
import { TreeView } from './tree/tree-view.js';

/** The least time between drawings, and that under reduced motion. Input is answered at once. */
const GAP = 30;
const CALM_GAP = 500;

const closers = new WeakMap<Scheduler, () => void>();

/**
 * Opens an overlay that shows a scheduler's states, scopes, tasks and recent runs. A scheduler has
 * one at most: while it is open, another call only returns the same function.
 *
 * @param scheduler Default: `Scheduler.shared()`. It may come from another bundled copy.
 * @returns The function that closes the overlay.
 */
export function showInspector(scheduler: Scheduler = Scheduler.shared()): () => void {
  checkScheduler(scheduler);
  checkRelease(scheduler);
  checkHost();
  if (!closers.has(scheduler)) closers.set(scheduler, open(scheduler));
  return closers.get(scheduler)!;
}

function open(scheduler: Scheduler): () => void {
  const history = new RunHistory();
  const states = new StatesView(scheduler);
  const tree = new TreeView(scheduler);
  const runs = new RunsView(scheduler, history, (item) => tree.reveal(item));
  const overlay = new Overlay([states.element, tree.element, runs.element], {
    onKey: (event, target) => target === tree.grid && tree.press(event),
    onClose: close,
  });
  const stopListening = scheduler.on('run', (run) => history.record(run, performance.now()));
  const reducedMotion = globalThis.matchMedia?.('(prefers-reduced-motion: reduce)');
  let drawnAt = -Infinity;
  let frame: number;

  // The host's frames, and no task: the scheduler may be stopped, and must not see its inspector.
  function onFrame(): void {
    if (!overlay.isOnPage) return close();
    frame = globalThis.requestAnimationFrame(onFrame);
    const now = performance.now();
    if (overlay.isFolded || now - drawnAt < (reducedMotion?.matches ? CALM_GAP : GAP)) return;
    drawnAt = now;
    states.draw(now);
    tree.draw(now);
    runs.draw(now);
  }

  function close(): void {
    if (closers.get(scheduler) === close) closers.delete(scheduler);
    globalThis.cancelAnimationFrame(frame);
    stopListening();
    overlay.remove();
  }

  onFrame();
  return close;
}

function checkRelease(scheduler: Scheduler): void {
  if (typeof scheduler.scopes !== 'function') {
    throw new TypeError(
      'showInspector() cannot inspect a scheduler of tickwork 0.1.0, which neither lists its ' +
        'scopes nor reports its runs. Update the copy of tickwork that made it.',
    );
  }
}

function checkHost(): void {
  if (!globalThis.document?.documentElement) {
    throw new Error('showInspector() needs a document: call it in a page, not in a worker or Node');
  }
  if (!globalThis.requestAnimationFrame || !globalThis.CSSStyleSheet?.prototype.replaceSync) {
    throw new Error('showInspector() needs requestAnimationFrame and constructed style sheets');
  }
}
