import mitt from 'mitt';
import { checkChoice, checkFunction } from './check.js';
import { isThenable } from './thenable.js';

export type Listener<Payload> = (payload: Payload) => unknown;

/** One call of `on`. A handler that is given twice has two. */
interface Subscription {
  (payload: unknown): void;
  handler?: Listener<never>;
}

const reportListenerError = (error: unknown): void =>
  console.error('tickwork: a listener failed', error);

/** mitt, with checked arguments and with listeners that cannot break their caller or each other. */
export class Events<Payloads> {
  readonly #emitter = mitt<Record<string, unknown>>();
  readonly #types: readonly string[];

  constructor(types: readonly (keyof Payloads & string)[]) {
    this.#types = types;
    for (const type of types) this.#emitter.all.set(type, []);
  }

  /** The subscriptions to a type. The list is live, so a hot path can keep it. */
  listeners(type: keyof Payloads & string): readonly Subscription[] {
    checkChoice('type', type, this.#types);
    return this.#emitter.all.get(type) as Subscription[];
  }

  on<Type extends keyof Payloads & string>(
    type: Type,
    handler: Listener<Payloads[Type]>,
  ): () => void {
    checkChoice('type', type, this.#types);
    checkFunction('handler', handler);
    const subscription: Subscription = (payload) => {
      try {
        const result = handler(payload as never);
        if (isThenable(result)) result.then(undefined, reportListenerError);
      } catch (error) {
        reportListenerError(error);
      }
    };
    subscription.handler = handler;
    this.#emitter.on(type, subscription);
    return () => this.#emitter.off(type, subscription);
  }

  off<Type extends keyof Payloads & string>(type: Type, handler: Listener<Payloads[Type]>): void {
    const subscription = this.listeners(type).find((each) => each.handler === handler);
    checkFunction('handler', handler);
    if (subscription) this.#emitter.off(type, subscription);
  }

  /** Returns whether anybody listened. */
  emit<Type extends keyof Payloads & string>(type: Type, payload: Payloads[Type]): boolean {
    if (!this.#emitter.all.get(type)?.length) return false;
    this.#emitter.emit(type, payload);
    return true;
  }
}
