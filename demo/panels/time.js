Demo.panels.time = () => {
  const { Scheduler, animate, observe, showInspector } = Tickwork;
  const { byId } = Demo;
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

  // Countdowns, as a clock that always ran would keep an idle page awake.
  const COUNTDOWN = 10_000;
  const clocks = { 'game-time': world, 'real-time': ui };
  for (const [id, scope] of Object.entries(clocks)) {
    const source = { scope, name: 'countdown' };
    animate(source, byId(`${id}-hand`), { rotate: ['0turn', '1turn'] });
    observe(source).subscribe(({ remaining }) => {
      byId(id).textContent = `${remaining / 1000} s`;
    });
  }
  byId('count-down').onclick = () => {
    for (const scope of Object.values(clocks)) {
      scope.delay('countdown', COUNTDOWN, () => {}, {
        duplicates: 'replace',
      });
    }
  };

  const showSpeed = () =>
    (byId('speed-text').textContent = `${world.timeScale}×`);
  // A change of scale during a pause leaves the rate at 0, so `onChange` is silent.
  speed.addEventListener('input', showSpeed);
  world.onChange(showSpeed);
  showSpeed();

  return { scheduler, world, ui };
};
