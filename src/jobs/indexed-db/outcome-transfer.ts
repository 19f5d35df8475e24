import { setOwn } from '../../support/values.js';
import { summarizeError } from '../error-summary.js';
import type { Outcome } from '../store.js';

/** A structured clone of an error loses its own fields, and a name that is not built in. */
export interface PackedOutcome extends Outcome {
  readonly fields?: [string, unknown][];
}

function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

/** A result that cannot cross to another tab arrives there as `undefined`, an error as a plain one. */
export function packOutcome({ ok, value }: Outcome): PackedOutcome {
  const crosses = canClone(value);
  if (ok) return { ok, value: crosses ? value : undefined };
  if (crosses && !(value instanceof Error)) return { ok, value };
  const { message, ...summary } = summarizeError(value);
  // Descriptors, so that no getter is called.
  const own = Object.entries(Object.getOwnPropertyDescriptors(Object(value)))
    .filter(([, field]) => field.enumerable && 'value' in field && canClone(field.value))
    .map(([key, field]): [string, unknown] => [key, field.value]);
  return {
    ok,
    value: crosses ? value : new Error(message),
    fields: [...Object.entries(summary), ...own],
  };
}

export function unpackOutcome({ ok, value, fields = [] }: PackedOutcome): Outcome {
  const error = value as Record<string, unknown>;
  // A DOMException comes whole, and its name and code cannot be set.
  if (!(value instanceof DOMException))
    for (const [key, field] of fields)
      if (error[key] !== field || field === undefined) setOwn(error, key, field);
  return { ok, value };
}
