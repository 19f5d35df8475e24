import { ScheduledTask } from './scheduled-task.js';

/** A task that runs once. With `maxWait`, its calls form a burst that cannot be put off for ever. */
export class Delay extends ScheduledTask {
  get kind(): 'delay' {
    return 'delay';
  }

  /** Starts a burst, or carries on that of the delay which this one `replaces`. */
  start(ms: number, _options?: unknown, replaces?: Delay): void {
    const { rules } = this;
    const now = this.now();
    if (rules.maxWait < Infinity) {
      rules.latest = now + rules.maxWait;
      if (replaces) {
        const shift = this.isFrozen || replaces.isFrozen ? now - replaces.now() : 0;
        rules.latest = Math.min(rules.latest, replaces.rules.latest + shift);
      }
    }
    this.duration = ms;
    this.span = rules.maxWait < ms ? rules.maxWait : undefined;
    this.moveTo(now + ms);
  }

  /** Sets the time left, within the same burst. */
  postpone(ms: number): void {
    const now = this.now();
    const allowed = this.rules.latest - now;
    // A call that `maxWait` cuts short does not restart `progress`.
    this.span = allowed < ms ? Math.max(this.span ?? this.duration, allowed) : undefined;
    this.duration = ms;
    this.moveTo(now + ms);
  }

  reset(ms: number): void {
    const restarts = this.phase === 'done' && !this.node.isDisposed;
    if (restarts ? this.begin() : this.phase === 'live') this.start(ms);
  }

  fire(): void {
    this.end('done');
    void this.run(this.data, this.lateness());
  }

  flush(): void {
    if (!this.isRunning) this.fire();
  }
}
