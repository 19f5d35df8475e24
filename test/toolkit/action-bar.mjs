// Ten everyday things together, on the built package. action-bar.test.ts checks what it prints.
import { batch, cooldown, rateLimit, sequence, throttle } from 'tickwork';
import { manualDriver, restoreTimers, saveTimers, Scheduler } from 'tickwork';

const show = console.log;
const storage = {}; // In a page, localStorage.

function startGame() {
  const scheduler = new Scheduler({ driver: manualDriver() });
  const world = scheduler.scope('world', { pauseIn: 'menu' });
  const player = world.scope('player');
  const ui = scheduler.scope('ui');

  // A global cooldown
  const global = cooldown(player, 'global', 1500);

  // Two charges
  const blink = cooldown(player, 'blink', 8000, { charges: 2, shares: global });

  // Haste for the player alone
  const haste = (factor) => (player.timeScale = factor);

  // A poison that is refreshed, and keeps its beat
  const hurt = (_, task) => show('poison', task.runsLeft);
  function poison() {
    if (world.has('poison')) world.get('poison').runsLeft = 3;
    else world.timer('poison', 1000, hurt, { times: 3 });
  }

  // An interruptible cast
  const cast = (spell) =>
    global.use() && player.delay('cast', 2000, () => show(spell), { transient: true });
  const interrupt = () => player.cancel('cast');

  // A cutscene that pauses with the menu
  const cutscene = () =>
    sequence(world, 'cutscene', function* () {
      show('Halt!');
      yield 1500;
      show('Pass, friend.');
    });

  // A chat limit
  const say = rateLimit(ui, 'say', 2000, (text) => show('chat:', text), { limit: 2 });

  // A loot toast
  const loot = batch(ui, 'loot', 300, (items) => show('loot:', ...items), { holdIn: 'combat' });

  // A tooltip throttle
  const tooltip = throttle(ui, 'tooltip', 100, (slot) => show('tooltip:', slot));

  // Cooldowns that survive a reload; a page calls save on pagehide
  const save = () => (storage.timers = JSON.stringify(saveTimers(player)));
  restoreTimers(player, storage.timers, { maxAway: 0 });

  return { scheduler, blink, haste, poison, cast, interrupt, cutscene, say, loot, tooltip, save };
}

let game = startGame();
function play(ms) {
  for (let played = 0; played < ms; played += 10) game.scheduler.advance(10);
}

show(game.blink.use(), game.blink.use()); // → true false
play(1500);
show(game.blink.use(), game.blink.charges); // → true 0

game.haste(2);
game.poison();
play(1500); // → poison 2
game.poison();
play(500); // → poison 2
show(game.blink.remaining); // → 2500
game.haste(1);
play(1000); // → poison 1
play(1000); // → poison 0

game.cast('frostbolt');
play(1500);
game.interrupt();
game.cast('fireball');
play(2000); // → fireball

game.cutscene();
play(1000); // → Halt!
game.scheduler.enter('menu');
for (const text of ['one', 'two', 'three']) game.say(text);
play(1000); // → chat: one
// → chat: two
play(2000); // → chat: three
game.scheduler.leave('menu');
play(500); // → Pass, friend.

game.scheduler.enter('combat');
game.loot('sword');
play(1000);
game.loot('gold');
game.scheduler.leave('combat');
play(10); // → loot: sword gold

for (const slot of [1, 2, 3]) game.tooltip(slot); // → tooltip: 1
play(100); // → tooltip: 3

game.save();
game = startGame();
show(game.blink.charges, game.blink.remaining); // → 1 2390
