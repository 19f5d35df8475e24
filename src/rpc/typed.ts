import { refuse } from '../support/check.js';

/** A value with the XML-RPC type that it has on the wire. JSON-RPC sends the bare value. */
export class Typed<T = unknown> {
  readonly type: string;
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

  valueOf(): T {
    return this.value;
  }

  toJSON(): T {
    return this.value;
  }
}

/** Forces a type. A string is sent as the element's text, so any custom type can be written. */
export const typed = <T>(type: string, value: T): Typed<T> => new Typed(type, value);

export const double = (value: number): Typed<number> => typed('double', value);

export const int = (value: number): Typed<number> => typed('int', value);

export const i8 = <T extends number | bigint>(value: T): Typed<T> => typed('i8', value);

export const untyped = (value: unknown): unknown => (value instanceof Typed ? value.value : value);
