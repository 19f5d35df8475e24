import { afterAll, vi } from 'vitest';

// Set-up for test files that share a process: nothing that one leaves may reach the next.

// Our modules remember, for one, which warnings they have given.
vi.resetModules();

afterAll(() => {
  // vitest undoes stubs before each test, which is after the next file's imports have seen them.
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  vi.useRealTimers();
  delete globalThis[Symbol.for('tickwork.scheduler')];
});
