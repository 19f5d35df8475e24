import { afterAll, vi } from 'vitest';

// Set-up for test files that share a process: nothing that one leaves may reach the next.

// Our modules remember, for one, which warnings they have given.
vi.resetModules();

const globals = Object.getOwnPropertyDescriptors(globalThis);

afterAll(() => {
  // vitest undoes stubs before each test, which is after the next file's imports have seen them.
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  vi.useRealTimers();
  // Undoing a stub or spy that was laid over a fake timer brings the fake back.
  Object.defineProperties(globalThis, globals);
  delete globalThis[Symbol.for('tickwork.scheduler')];
});
