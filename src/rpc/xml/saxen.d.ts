// The part of saxen that is used here. It ships no types.
declare module 'saxen' {
  /** Where the current tag starts, counted from 0. Past the last tag, where the text left does. */
  export type Locate = () => { line: number; column: number };

  interface Handlers {
    openTag(name: string, attributes: unknown, decode: unknown, isEmpty: boolean, at: Locate): void;
    closeTag(): void;
    /** As written, with its references. `at` gives the tag that follows. */
    text(text: string, decode: unknown, at: Locate): void;
    cdata(text: string, at: Locate): void;
    question(markup: string, at: Locate): void;
    attention(markup: string, decode: unknown, at: Locate): void;
    warn(error: Error, at: Locate): void;
    error(error: Error, at: Locate): void;
  }

  export class Parser {
    on<Name extends keyof Handlers>(name: Name, handler: Handlers[Name]): this;
    parse(xml: string): void;
  }
}
