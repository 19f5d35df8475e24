import { expect, it } from 'vitest';
import { describeInEachEngine } from '../support/browser.js';
import { openDomPage } from './dom-page.js';

describeInEachEngine('follow', () => {
  it("multiplies an animation's rate, and gives back its owner's latest", async () => {
    const page = await openDomPage();
    const rates = await page.evaluate(() => {
      const scheduler = new Tickwork.Scheduler();
      const world = scheduler.scope('world', { timeScale: 0.5 });
      const animation = addBar().animate(GROW, 100_000);
      animation.playbackRate = 3;
      let undo;
      return [
        () => (undo = Tickwork.follow(world, animation)),
        () => world.pauseAll(),
        () => world.resumeAll(),
        () => ((animation.playbackRate = 4), (scheduler.timeScale = 4)),
        () => undo(),
        () => (undo(), world.pauseAll()),
      ].map((step) => (step(), animation.playbackRate));
    });
    expect(rates).toEqual([1.5, 0, 1.5, 8, 4, 4]);
  });

  it('stops and starts what is inside now, and CSS animations and transitions that start later', async () => {
    const page = await openDomPage();
    const moved = await page.evaluate(async () => {
      const world = new Tickwork.Scheduler().scope('world', { timeScale: 10 });
      const stage = addBar();
      const bars = [0, 1, 2, 3].map(() => addBar(stage));
      // Still pending, as no frame has come.
      bars[0].animate(GROW, 100_000);
      world.pauseAll();
      Tickwork.follow(world, stage);
      await frame();
      bars[1].classList.add('growing');
      bars[2].classList.add('growing-after');
      widthOf(bars[3]);
      bars[3].classList.add('gliding');
      async function whichMove() {
        for (let frames = 0; frames < 3; frames++) await frame();
        const widths = () => bars.map((bar, index) => widthOf(bar, index === 2 ? '::after' : null));
        const before = widths();
        await sleep(100);
        await frame();
        return widths().map((width, index) => width !== before[index]);
      }
      return [await whichMove(), await whichMove(world.resumeAll())];
    });
    expect(moved).toEqual([Array(4).fill(false), Array(4).fill(true)]);
  });

  it('goes by the nearest follow, and leaves the animations of animate alone', async () => {
    const page = await openDomPage();
    const rates = await page.evaluate(() => {
      const scheduler = new Tickwork.Scheduler();
      const [world, ui] = [0.25, 1].map((timeScale) => scheduler.scope('', { timeScale }));
      const menu = addBar();
      const shadow = addBar().attachShadow({ mode: 'closed' });
      const animations = [addBar(), addBar(menu), addBar(shadow)].map((bar) =>
        bar.animate(GROW, 100_000),
      );
      const sweep = addBar();
      Tickwork.animate(
        ui.delay('cast', 9000, () => {}),
        sweep,
        GROW,
      );
      animations.push(...sweep.getAnimations());
      const undoMenu = Tickwork.follow(ui, menu);
      return [
        () => [document, shadow].forEach((target) => Tickwork.follow(world, target)),
        () => (world.timeScale = 2),
        undoMenu,
        () => world.dispose(),
      ].map((step) => (step(), animations.map((each) => each.playbackRate).join(' ')));
    });
    expect(rates).toEqual(['0.25 1 0.25 1', '2 1 2 1', '2 2 2 1', '1 1 1 1']);
  });

  it('does not revive a finished animation, and gives it its rate back', async () => {
    const page = await openDomPage();
    const seen = await page.evaluate(async () => {
      const world = new Tickwork.Scheduler().scope('world', { timeScale: 2 });
      const animation = addBar().animate(GROW, 20);
      const undo = Tickwork.follow(world, document);
      await animation.finished;
      return [() => world.pauseAll(), undo].map(
        (step) => (step(), `${animation.playState} ${animation.playbackRate}`),
      );
    });
    expect(seen).toEqual(['finished 2', 'finished 1']);
  });

  it('refuses what is no target', async () => {
    const page = await openDomPage();
    const follow = page.evaluate(() => Tickwork.follow(new Tickwork.Scheduler(), '#stage'));
    await expect(follow).rejects.toThrow(
      'target must be an Animation, an element, a shadow root or a document, got "#stage"',
    );
  });
});
