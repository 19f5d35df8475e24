Demo.panels.cutscene = ({ world, ui }) => {
  const { sequence, watch } = Tickwork;
  const { byId, note } = Demo;
  const stage = byId('stage');
  let isTollAsked = false;
  let isTollPaid = false;

  // #region shown
  function* atTheGate() {
    const release = world.claim('cutscene'); // the loot addon waits
    try {
      yield* tween('--walk', 1200);
      say('Halt! Who goes there?');
      yield 1500;
      askForToll('Five gold to pass.');
      yield () => isTollPaid;
      say('Open the gate!');
      yield* tween('--gate', 1000);
      yield* tween('--enter', 1200);
    } finally {
      release(); // also when it is skipped
      clearStage();
    }
  }
  function* tween(property, ms) {
    const start = world.now;
    yield () => setStage(property, (world.now - start) / ms) === 1;
  }

  const play = () =>
    sequence(world, 'gate', atTheGate, { duplicates: 'reject' });
  const skip = () => world.cancel('gate');
  // #endregion

  function setStage(property, part) {
    const value = Math.min(1, part);
    stage.style.setProperty(property, value);
    return value;
  }

  function say(line) {
    byId('speech').textContent = line;
  }

  function askForToll(line) {
    say(line);
    isTollAsked = true;
  }

  function clearStage() {
    say('');
    for (const property of ['--walk', '--gate', '--enter']) {
      setStage(property, 0);
    }
    isTollAsked = isTollPaid = false;
  }

  // Not `disabled`, which would take the keyboard's focus from a button just pressed.
  function enableWhile(id, isEnabled) {
    watch(ui, isEnabled).subscribe((on) => (byId(id).ariaDisabled = !on));
  }
  enableWhile('play', () => !world.has('gate'));
  enableWhile('pay', () => isTollAsked && !isTollPaid);
  enableWhile('skip', () => world.has('gate'));

  byId('play').onclick = async () => {
    const scene = play();
    if (!scene) return;
    const status = byId('cutscene-note');
    note(status, 'Playing. Try the pause menu, or the game speed.');
    note(status, (await scene.done) ? 'Played to its end.' : 'Skipped.');
  };
  byId('pay').onclick = () => (isTollPaid = isTollAsked);
  byId('skip').onclick = skip;
};
