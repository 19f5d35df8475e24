Demo.panels.time = () => {
  const { Scheduler, showInspector } = Tickwork;
  const { byId, seconds, setText } = Demo;
  const [speed, menu, inspect] = ['speed', 'menu', 'inspect'].map(byId);

  // #region shown
  const scheduler = new Scheduler({ budget: 6 });
  const world = scheduler.scope('world', { pauseIn: ['menu', 'hidden'] });
  const ui = scheduler.scope('ui'); // never paused or scaled: real time

  speed.oninput = () => (world.timeScale = speed.valueAsNumber);
  menu.onchange = () =>
    menu.checked ? scheduler.enter('menu') : scheduler.leave('menu');
  inspect.onclick = () => showInspector(scheduler);
  // #endregion

  ui.everyFrame('draw clocks', () => {
    setText(byId('game-time'), seconds(world.now));
    setText(byId('real-time'), seconds(ui.now));
    setText(byId('speed-text'), `${world.timeScale}×`);
  });
  // At this width it takes no room from the panels.
  if (matchMedia('(min-width: 1640px)').matches) inspect.click();

  return { scheduler, world, ui };
};
