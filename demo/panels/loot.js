Demo.panels.loot = ({ scheduler, world }) => {
  const { batch, debounce, follow } = Tickwork;
  const { addLine, byId, element, showTask } = Demo;
  const ITEMS = ['herb', 'gem', 'herb', 'coin', 'herb', 'gem'];
  const slots = Array.from({ length: 36 }, () => element('i'));
  const combat = byId('combat');
  let drops = 0;
  let scans = 0;

  // #region shown
  const addon = world.scope('addon', { holdIn: ['combat', 'cutscene'] });
  const scanSoon = debounce(addon, 'scan', 400, scanBag);
  const announce = batch(addon, 'toast', 1000, showToast);

  function lootChest() {
    world.timer('chest', 45, onDrop, { times: 18 });
  }
  function onDrop() {
    announce(putInBag()); // one toast a second, with all its items
    scanSoon(); // one scan, once the drops have stopped
  }
  combat.onchange = () =>
    combat.checked ? scheduler.enter('combat') : scheduler.leave('combat');
  // #endregion

  function putInBag() {
    const item = ITEMS[drops % ITEMS.length];
    slots[drops % slots.length].className = `dropped ${item}`;
    byId('drops').textContent = ++drops;
    return item;
  }

  function scanBag() {
    for (const slot of slots) slot.classList.replace('dropped', 'scanned');
    byId('scans').textContent = ++scans;
  }

  function showToast(items) {
    const counts = [...new Set(items)].map(
      (kind) => `${kind} ×${items.filter((item) => item === kind).length}`,
    );
    addLine(byId('toasts'), 2, `You loot ${counts.join(', ')}`);
  }

  byId('bag').append(...slots);
  byId('loot-chest').onclick = lootChest;
  showTask('scan', { scope: addon, name: 'scan' });
  follow(world, byId('bag'));
};
