import { FRAME } from '../drivers/driver.js';
import type { FrameRunner } from '../loop/frames.js';
import { ScheduledTask } from './scheduled-task.js';

/** A task that runs in each frame. It is always due: its `deadline` is the time of its last run. */
export class FrameTask extends ScheduledTask implements FrameRunner {
  /** Whether it has no pause or hold of its own. */
  #canRun = false;

  get kind(): 'frame' {
    return 'frame';
  }

  get isAwake(): boolean {
    const { node } = this;
    return (
      this.#canRun && (node.isOpen || (node.isRoot && node.engine.loop.frames.views.has(this)))
    );
  }

  start(): void {
    const { loop } = this.node.engine;
    loop.frames.tasks.add(this);
    this.deadline = this.now();
    this.place(!this.isFrozen && !this.isGated());
    loop.arm(loop.isAlarmOlderThan(FRAME));
  }

  runFrame(now: number): void {
    this.runAt(this.node.clock.at(now));
  }

  flush(): void {
    if (!this.isRunning) this.runAt(this.now());
  }

  // It has no countdown to move, and no lane files it.
  override moveTo(): void {}
  reset(): void {}
  fire(): void {}

  protected override place(canRun: boolean): void {
    this.node.lane!.countFrameTasks(Number(canRun) - Number(this.#canRun));
    this.#canRun = canRun;
    if (this.phase === 'live') return;
    this.node.engine.loop.frames.tasks.delete(this);
    this.node.engine.loop.frames.views.delete(this);
  }

  private runAt(now: number): void {
    const delta = Math.max(0, now - this.deadline);
    this.deadline = Math.max(now, this.deadline);
    void this.run(delta, 0);
  }
}
