import { refuse } from '../support/check.js';

/** A value with the XML-RPC type that it has on the wire. JSON-RPC sends the bare value. */
export class Typed<T = unknown> {
  /** The element's name, such as `'double'`. */
  readonly type: string;
  /** The bare value. */
  readonly value: T;

  constructor(type: string, value: T) {
    if (typeof type !== 'string' || !/^[A-Za-z_][\w.:-]*$/.test(type))
      refuse('type', 'an XML element name', type, 'string');
    this.type = type;
    this.value = value;
  }

  /** @internal Vue puts no proxy around an object that has a tag of its own. */
  get [Symbol.toStringTag](): string {
    return 'Typed';
  }

  /** The bare value, so that it works in arithmetic. */
  valueOf(): T {
    return this.value;
  }

  /** The bare value. */
  toJSON(): T {
    return this.value;
  }
}

/** Forces a type. A string is sent as the element's text, so any custom type can be written. */
export const typed = <T>(type: string, value: T): Typed<T> => new Typed(type, value);

/** Sends a number as a `double`, even a whole one. */
export const double = (value: number): Typed<number> => typed('double', value);

/** Sends a number as an `int`. Encoding throws if it does not fit 32 bits. */
export const int = (value: number): Typed<number> => typed('int', value);

/** Sends an integer as an `i8`, even a small one. */
export const i8 = <T extends number | bigint>(value: T): Typed<T> => typed('i8', value);

export const untyped = (value: unknown): unknown => (value instanceof Typed ? value.value : value);
