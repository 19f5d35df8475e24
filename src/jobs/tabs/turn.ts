import { LazyPromise } from '../../support/lazy-promise.js';

/** Which jobs this tab may run. */
export class Turn {
  /** Whether it is the one that runs the queue's jobs. */
  isWorking: boolean;
  /** A handler whose jobs it runs because the working tab lacks it. */
  loan: { readonly handler: string; isEnding: boolean } | undefined;
  #doubt: LazyPromise<void> | undefined;

  constructor(isWorking: boolean) {
    this.isWorking = isWorking;
  }

  /** Whether the tab has been away, and has not looked at the store since. */
  get isInDoubt(): boolean {
    return this.#doubt !== undefined;
  }

  async whenSure(): Promise<void> {
    while (this.#doubt) await this.#doubt.promise;
  }

  covers(handler: string | undefined): boolean {
    return this.isWorking || (this.loan !== undefined && this.loan.handler === handler);
  }

  mayStart(handler: string | undefined): boolean {
    return this.isWorking || (this.covers(handler) && !this.loan?.isEnding);
  }

  suspend(): void {
    this.isWorking = false;
    this.loan = undefined;
    this.#doubt ??= new LazyPromise();
  }

  settle(isWorking: boolean): void {
    this.isWorking = isWorking;
    this.#doubt?.settle(true);
    this.#doubt = undefined;
  }
}
