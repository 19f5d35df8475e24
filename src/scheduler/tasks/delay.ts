import type { Countdown, TaskSnapshot } from '../types.js';
import { ScheduledTask } from './scheduled-task.js';

/** A task that runs once. With `maxWait`, its calls form a burst that cannot be put off for ever. */
export class Delay extends ScheduledTask {
  /** The deadline that `maxWait` sets for the present burst. */
  private latest = Infinity;

  get kind(): 'delay' {
    return 'delay';
  }

  /** Starts a burst, or carries on that of the delay which this one `replaces`. */
  start(ms: number, _options?: unknown, replaces?: Delay): void {
    const { maxWait } = this.rules;
    const now = this.now();
    if (maxWait < Infinity) {
      this.latest = now + maxWait;
      if (replaces) {
        const shift = this.isFrozen || replaces.isFrozen ? now - replaces.now() : 0;
        this.latest = Math.min(this.latest, replaces.latest + shift);
      }
    }
    this.duration = ms;
    this.span = maxWait < ms ? maxWait : undefined;
    this.moveTo(now + ms);
  }

  /** Sets the time left, within the same burst. */
  postpone(ms: number): void {
    const now = this.now();
    const allowed = this.latest - now;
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

  override snapshot(now = this.now()): TaskSnapshot {
    const snapshot = super.snapshot(now);
    snapshot.burstLeft = this.latest - now;
    return snapshot;
  }

  override restore(countdown: Countdown, now = this.now()): void {
    if (this.rules.maxWait < Infinity) this.latest = now + (countdown.burstLeft ?? Infinity);
    super.restore(countdown, now);
  }

  protected override moveTo(deadline: number): void {
    super.moveTo(Math.min(deadline, this.latest));
  }

  protected override shift(ms: number): void {
    super.shift(ms);
    this.latest += ms;
  }
}
