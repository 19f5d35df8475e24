import { describe } from '../support/check.js';
import type { FailedJob } from './job.js';

export type ErrorSummary = FailedJob['error'];

/** Anything can be thrown, also an object whose getters throw. */
function read(error: unknown, key: string): unknown {
  try {
    return (error as Record<string, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/** The parts of an error that are worth storing, and always can be. */
export function summarizeError(error: unknown): ErrorSummary {
  const [name, message, code] = ['name', 'message', 'code'].map((key) => read(error, key));
  const text = typeof error === 'string' ? error : message;
  return {
    name: typeof name === 'string' ? name : 'Error',
    message: typeof text === 'string' ? text : describe(error),
    ...((typeof code === 'string' || Number.isFinite(code)) && { code: code as string | number }),
  };
}
