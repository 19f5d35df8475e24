/** The method by which Node's console asks an object how to show it. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** Node's own `util.inspect`, which it passes to that method. */
export type Inspect = (value: unknown, options: object) => string;
