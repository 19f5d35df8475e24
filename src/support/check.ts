export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Shows a value in a message without calling any of its code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return isObject(value) ? 'an object' : String(value);
}

/** Throws a RangeError for a bad value of the right type, and a TypeError for any other. */
export function refuse(argument: string, expected: string, value: unknown, type?: string): never {
  const ErrorType = typeof value === type ? RangeError : TypeError;
  throw new ErrorType(`${argument} must be ${expected}, got ${describe(value)}`);
}

export function checkString(argument: string, value: unknown): void {
  if (typeof value !== 'string') refuse(argument, 'a string', value);
}

export function checkBoolean(argument: string, value: unknown): void {
  if (typeof value !== 'boolean') refuse(argument, 'a boolean', value);
}

export function checkFinite(argument: string, value: number): void {
  if (!Number.isFinite(value)) refuse(argument, 'a finite number', value, 'number');
}

export function checkFunction(argument: string, value: unknown): void {
  if (typeof value !== 'function') refuse(argument, 'a function', value);
}

export function checkObject(argument: string, value: unknown): void {
  if (!isObject(value)) refuse(argument, 'an object', value);
}

export function checkNonNegative(argument: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0)) {
    refuse(argument, 'a finite number of at least 0', value, 'number');
  }
}

export function checkPositive(argument: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    refuse(argument, 'a finite number above 0', value, 'number');
  }
}

/** A count that may be left unlimited, as `Infinity`. */
export function checkLimit(argument: string, value: number): void {
  if (!(Number.isInteger(value) && value > 0) && value !== Infinity) {
    refuse(argument, 'a positive integer', value, 'number');
  }
}

export function checkChoice(argument: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) {
    refuse(argument, `one of ${choices.map(describe).join(', ')}`, value, 'string');
  }
}
