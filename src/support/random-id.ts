const WORDS = 3;

/** Some embedded game UIs have no `crypto`. An id must be unique, and need not be secret. */
const randomWords = (): ArrayLike<number> =>
  typeof globalThis.crypto?.getRandomValues === 'function'
    ? crypto.getRandomValues(new Uint32Array(WORDS))
    : Uint32Array.from({ length: WORDS }, () => Math.random() * 2 ** 32);

/** 96 random bits in hex. Not `randomUUID`, which pages served over plain HTTP lack. */
export const randomId = (): string =>
  Array.from(randomWords(), (word) => word.toString(16).padStart(8, '0')).join('');
