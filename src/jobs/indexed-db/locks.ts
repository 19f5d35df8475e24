// Web Locks have no lease: a slow tab keeps one, and a closed tab loses it.

/** Resolves with whether the lock was granted, and then holds it until `signal` aborts. */
export function holdLock(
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
    navigator.locks
      .request(name, options.ifAvailable ? options : { ...options, signal }, hold)
      .catch((error) => {
        if (signal.aborted) resolve(false);
        else if (isHeld) onStolen?.();
        else reject(error);
      });
  });
}
