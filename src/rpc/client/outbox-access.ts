// What an outbox needs of a client beyond its public members. These are symbols, so that they
// collide with no option and no member of a subclass.

/** The option of a call that takes nothing for an answer that a gateway may have written. */
export const STRICT = Symbol('strict');

/** The member of a client that holds its signal. */
export const SIGNAL = Symbol('signal');
