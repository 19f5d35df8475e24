Demo.panels['action-bar'] = ({ world, ui }) => {
  const { cooldown, restoreTimers, saveTimers } = Tickwork;
  const { byId, note, seconds, setMeter, setText } = Demo;
  const SAVE = 'tickwork-demo cooldowns';
  const buttons = [...document.querySelectorAll('[data-spell]')];
  let health = 100;

  // #region shown
  const player = world.scope('player');
  const shares = cooldown(player, 'global', 1000);
  const cooldowns = {
    Fireball: cooldown(player, 'Fireball', 4000, { shares }),
    Frost: cooldown(player, 'Frost', 8000, { shares, charges: 3 }),
    Haste: cooldown(player, 'Haste', 30_000, { shares }),
  };
  const effects = {
    Fireball: () => player.delay('cast', 1500, hit, { data: 25 }),
    Frost: () => hit(10),
    Haste() {
      player.timeScale = 2; // the cast and every cooldown, at once
      world.delay('haste', 6000, endHaste, {
        duplicates: 'extend',
        onCancel: endHaste,
      });
    },
  };
  function cast(spell) {
    const isBusy = player.paused || player.has('cast');
    if (!isBusy && cooldowns[spell].use()) effects[spell]();
  }

  withStorage((storage) => restoreTimers(player, storage.getItem(SAVE)));
  document.addEventListener('visibilitychange', () => {
    const saved = JSON.stringify(saveTimers(player));
    withStorage((storage) => storage.setItem(SAVE, saved));
  });
  // #endregion

  /** Storage may be blocked or full, and a save damaged. */
  function withStorage(action) {
    try {
      action(localStorage);
    } catch (error) {
      note(byId('action-bar-note'), error.message, { bad: true });
    }
  }

  function hit(damage) {
    health = health > damage ? health - damage : 100;
  }

  function endHaste() {
    player.timeScale = 1;
  }

  function drawButton(button) {
    const own = cooldowns[button.dataset.spell];
    const isSpent = own.charges === 0;
    // The sweep shows whatever keeps the spell from being cast.
    const { progress } = isSpent ? own : shares;
    button.style.setProperty('--progress', progress.toFixed(3));
    button.classList.toggle('waiting', !own.ready);
    setText(
      button.querySelector('b'),
      isSpent ? seconds(own.remaining) : '',
    );
    const badge = button.querySelector('i');
    if (!badge) return;
    setText(badge, own.charges);
    badge.style.setProperty('--progress', own.progress.toFixed(2));
  }

  ui.everyFrame('draw action bar', () => {
    buttons.forEach(drawButton);
    const [casting, haste] = [player.get('cast'), world.get('haste')];
    setMeter('dummy', health / 100, health);
    if (!casting) setMeter('cast', 0, 'idle');
    else setMeter('cast', casting.progress, seconds(casting.remaining));
    if (!haste) setMeter('haste', 0, 'off');
    else setMeter('haste', 1 - haste.progress, seconds(haste.remaining));
  });

  for (const button of buttons) {
    button.onclick = () => cast(button.dataset.spell);
  }
  addEventListener('keydown', (event) => {
    const isTyping = event.target.closest('input:not([type]), select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    buttons[Number(event.key) - 1]?.click();
  });
};
