import { vi } from 'vitest';

// Runs before each test file, where files share a process. What one file left in our modules, such
// as the warnings already given, or in the shared scheduler must not reach the next.
vi.resetModules();
delete globalThis[Symbol.for('tickwork.scheduler')];
