// Web Locks have no lease: a slow tab keeps one, and a closed tab loses it.
import { randomId } from '../../support/random-id.js';

/** Resolves with whether the lock was granted, and then holds it until `signal` aborts. */
export function holdLock(
  locks: LockManager,
  name: string,
  options: Pick<LockOptions, 'ifAvailable' | 'mode'>,
  signal: AbortSignal,
  onStolen?: () => void,
): Promise<boolean> {
  return new Promise((resolve, reject) => {
    let isHeld = false;
    const hold = (lock: Lock | null): Promise<unknown> | void => {
      isHeld = lock !== null && !signal.aborted;
      resolve(isHeld);
      if (isHeld) return new Promise((release) => signal.addEventListener('abort', release));
    };
    // A request may have a signal or `ifAvailable`, but not both.
    locks
      .request(name, options.ifAvailable ? options : { ...options, signal }, hold)
      .catch((error) => {
        if (signal.aborted) resolve(false);
        else if (isHeld) onStolen?.();
        else reject(error);
      });
  });
}

let frame: HTMLIFrameElement | undefined;
let renewal: Promise<void> | undefined;

export const currentLocks = (): LockManager => (frame?.contentWindow?.navigator ?? navigator).locks;

/**
 * When site data is cleared, Chromium leaves open pages with locks that pages opened later do not
 * see, so two tabs would each have the turn. A new frame gets the new locks, and lends them here.
 */
export function renewLocks(): Promise<void> {
  return (renewal ??= tryNewFrame().finally(() => (renewal = undefined)));
}

async function tryNewFrame(): Promise<void> {
  if (typeof document === 'undefined') return;
  const candidate = document.createElement('iframe');
  candidate.style.display = 'none';
  try {
    document.documentElement.append(candidate);
    const { locks } = (candidate.contentWindow as Window).navigator;
    const probe = `tickwork:${randomId()}`;
    const isGranted = (): Promise<boolean> =>
      locks.request(probe, { ifAvailable: true }, (lock) => lock !== null);
    if (await currentLocks().request(probe, isGranted)) return void (frame = candidate);
  } catch {
    // A sandboxed page may not reach into its frames, and goes on with the locks that it has.
  }
  candidate.remove();
}
