Demo.panels['action-bar'] = ({ world }) => {
  const { animate, cooldown, observe, restoreTimers, saveTimers } =
    Tickwork;
  const { byId, note, seconds, showTask } = Demo;
  const SAVE = 'tickwork-demo cooldowns';
  const buttons = [...document.querySelectorAll('[data-spell]')];
  const TENTHS_FROM = 5000;
  const step = (remaining) => (remaining > TENTHS_FROM ? 1000 : 100);
  const hasteOptions = { duplicates: 'extend', onCancel: endHaste };
  let health;

  // #region shown
  const player = world.scope('player');
  const shares = cooldown(player, 'global', 1000);
  const cooldowns = {
    Fireball: cooldown(player, 'Fireball', 4000, { shares }),
    Frost: cooldown(player, 'Frost', 8000, { shares, charges: 3 }),
    Haste: cooldown(player, 'Haste', 30_000, { shares }),
  };

  function connect(button, spell) {
    const sweep = { transform: ['scaleY(1)', 'scaleY(0)'] };
    animate(cooldowns[spell], button.querySelector('.own'), sweep);
    animate(shares, button.querySelector('.shared'), sweep);
    observe(cooldowns[spell], { step }).subscribe((state) => {
      button.ariaDisabled = !state.ready;
      showLabels(button, state);
    });
    button.onclick = () => {
      if (canCast() && cooldowns[spell].use()) effects[spell]();
    };
  }

  const effects = {
    Fireball: () => player.delay('cast', 1500, hit, { data: 25 }),
    Frost: () => hit(10),
    Haste() {
      player.timeScale = 2; // the cast and every cooldown, at once
      world.delay('haste', 6000, endHaste, hasteOptions);
    },
  };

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

  function canCast() {
    return !player.paused && !player.has('cast');
  }

  function hit(damage) {
    setHealth(health > damage ? health - damage : 100);
  }

  function setHealth(value) {
    health = value;
    byId('dummy').value = health / 100;
    byId('dummy-text').textContent = health;
  }

  function endHaste() {
    player.timeScale = 1;
  }

  function showLabels(button, { remaining, charges }) {
    const isSpent = charges === 0;
    const time =
      remaining > TENTHS_FROM
        ? `${remaining / 1000} s`
        : seconds(remaining);
    button.classList.toggle('spent', isSpent);
    button.querySelector('b').textContent = isSpent ? time : '';
    const badge = button.querySelector('i');
    if (badge) badge.textContent = charges;
  }

  setHealth(100);
  showTask('cast', { scope: player, name: 'cast' });
  showTask(
    'haste',
    { scope: world, name: 'haste' },
    { idle: 'off', drains: true },
  );
  for (const button of buttons) connect(button, button.dataset.spell);
  addEventListener('keydown', (event) => {
    const isTyping = event.target.closest('input:not([type]), select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    buttons[Number(event.key) - 1]?.click();
  });
};
