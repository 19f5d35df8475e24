import { refuse } from './check.js';

interface Watch {
  handlers: Set<() => void>;
  listener: () => void;
}

const watches = new WeakMap<AbortSignal, Watch>();

export function checkSignal(signal: AbortSignal | undefined): void {
  // No instanceof: a signal may come from another frame.
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') {
    refuse('signal', 'an AbortSignal', signal);
  }
}

/** Some embedded game UIs have no `DOMException`. */
export function abortError(message: string): Error {
  return typeof DOMException === 'function'
    ? new DOMException(message, 'AbortError')
    : Object.assign(new Error(message), { name: 'AbortError' });
}

// Apart from watchAbort, so that the listener's closure does not keep the first handler alive.
function createWatch(signal: AbortSignal): Watch {
  const handlers = new Set<() => void>();
  const watch = { handlers, listener: () => handlers.forEach((handler) => handler()) };
  watches.set(signal, watch);
  return watch;
}

/**
 * Calls `handler` on abort, and returns the function that stops watching. A signal gets one
 * listener however many watch it: hosts scan their listeners at each add, and Node warns past ten.
 */
export function watchAbort(signal: AbortSignal, handler: () => void): () => void {
  const { handlers, listener } = watches.get(signal) ?? createWatch(signal);
  if (handlers.add(handler).size === 1) signal.addEventListener('abort', listener);
  return () => {
    handlers.delete(handler);
    if (handlers.size === 0) signal.removeEventListener('abort', listener);
  };
}
