Demo.panels.farm = ({ world, ui }) => {
  const { animate } = Tickwork;
  const { byId, note } = Demo;
  const MINUTE = 60_000;
  const NIGHT = 8 * 60 * MINUTE;
  const barn = { wheat: 0, carrots: 0, pumpkins: 0, eggs: 0 };
  const [button, bar] = ['skip-night', 'night'].map(byId);

  // #region shown
  const farm = world.scope('farm');
  function sow(crop, minutes) {
    farm.delay(crop, minutes * MINUTE, () => {
      store(crop, 3);
      sow(crop, minutes);
    });
  }
  farm.timer('hen', 35 * MINUTE, () => {
    if (barn.wheat === 0) return; // no feed, no egg
    store('wheat', -1);
    store('eggs', 1);
  });

  async function catchUp(away) {
    for (let left = away; left > 0;) {
      const slice = Math.min(left, 4 * MINUTE);
      // skip returns what did not fit in the budget.
      left -= slice - farm.skip(slice, { budget: 5 });
      bar.value = 1 - left / away;
      await ui.wait(0); // let a frame be drawn
    }
  }
  // #endregion

  function store(product, amount) {
    barn[product] += amount;
    byId(`${product}-count`).textContent = barn[product];
  }

  function describeGain(before) {
    const gains = Object.keys(barn).map(
      (product) => `${barn[product] - before[product]} ${product}`,
    );
    return new Intl.ListFormat('en-GB').format(gains);
  }

  async function skipNight() {
    if (button.ariaDisabled === 'true') return;
    const before = { ...barn };
    button.ariaDisabled = true;
    bar.hidden = false;
    note(byId('farm-note'), 'Catching up…');
    // Or the time between the slices would be added to the eight hours.
    farm.pauseAll();
    await catchUp(NIGHT);
    farm.resumeAll();
    button.ariaDisabled = false;
    bar.hidden = true;
    note(byId('farm-note'), `The harvest: ${describeGain(before)}.`);
  }

  for (const bed of byId('farm').querySelectorAll('[data-crop]')) {
    const { crop, minutes } = bed.dataset;
    sow(crop, Number(minutes));
    for (const plant of bed.querySelectorAll('.plant')) {
      animate({ scope: farm, name: crop }, plant, { scale: [0.45, 1] });
    }
  }
  button.onclick = skipNight;
};
