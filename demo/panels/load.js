Demo.panels.load = ({ scheduler, ui }) => {
  const { Queue } = Tickwork;
  const { byId, note, setText } = Demo;
  const TALLEST_FRAME = 100;
  const frames = new Queue({ maxSize: 280, overflow: 'drop-oldest' });
  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const mapTiles = Array.from({ length: 300 }, () => ({ cost: 2 }));
  let plugin;
  let runs = 0;
  let longestFrame = 0;
  let plottedAt = -Infinity;
  let isPlotInView = false;

  // #region shown
  function setTimers(count) {
    plugin?.dispose(); // and with it, all of its timers
    plugin = scheduler.scope('swarm');
    for (let made = 1; made <= count; made++) {
      plugin.timer(`bee ${made}`, 100 + Math.random() * 9900, countRun);
    }
  }

  const map = scheduler.scope('map');
  function paintAtOnce() {
    map.delay('all tiles', 0, () => mapTiles.forEach(paint));
  }
  function paintWithinBudget() {
    // After the scheduler's budget of 6 ms, the rest waits a frame.
    for (const data of mapTiles) map.delay('tile', 0, paint, { data });
  }
  // #endregion

  function countRun() {
    runs++;
  }

  /** Stands in for real work. */
  function paint({ cost }) {
    const end = performance.now() + cost;
    while (performance.now() < end);
  }

  function measure(how, startPainting) {
    const result = byId('load-note');
    const steps = function* () {
      note(result, 'Painting…');
      longestFrame = 0;
      startPainting();
      yield () => map.size === 0;
      // One more frame, as a long one is measured by the next.
      yield () => true;
      const longest = `the longest frame took ${Math.round(longestFrame)} ms`;
      note(result, `${how}, ${longest}.`, {
        bad: longestFrame > TALLEST_FRAME,
      });
    };
    Tickwork.sequence(ui, 'measure', steps, { duplicates: 'reject' });
  }

  function onFrame(delta) {
    frames.put(delta);
    longestFrame = Math.max(longestFrame, delta);
    const gap = reducedMotion.matches ? 500 : 30;
    if (!isPlotInView || ui.now - plottedAt < gap) return;
    plottedAt = ui.now;
    drawPlot();
  }

  function drawPlot() {
    const { width, height } = byId('plot');
    const pen = byId('plot').getContext('2d');
    const step = width / frames.maxSize;
    const heightOf = (ms) =>
      (Math.min(ms, TALLEST_FRAME) / TALLEST_FRAME) * height;
    pen.clearRect(0, 0, width, height);
    let x = width - frames.size * step;
    for (const ms of frames) {
      pen.fillStyle = ms > 40 ? '#ff7d74' : '#5fd492';
      pen.fillRect(x, height, step, -heightOf(ms));
      x += step;
    }
    pen.fillStyle = '#9ba5be';
    pen.font = '30px system-ui, sans-serif';
    pen.fillRect(0, height - heightOf(50), width, 1);
    pen.fillText('frame time: 50 ms', 12, height - heightOf(50) - 10);
  }

  function showRunRate(_, { missed }) {
    const rate = Math.round(runs / (1 + missed));
    setText(byId('run-rate'), rate.toLocaleString('en'));
    runs = 0;
  }

  byId('timer-count').onchange = ({ target }) =>
    setTimers(Number(target.value));
  byId('paint-at-once').onclick = () => measure('At once', paintAtOnce);
  byId('paint-in-budget').onclick = () =>
    measure('Within the budget', paintWithinBudget);
  new IntersectionObserver((changes) => {
    isPlotInView = changes.at(-1).isIntersecting;
  }).observe(byId('plot'));
  // Paused, or the time that the page was hidden would count as one frame.
  ui.everyFrame('plot frames', onFrame, { pauseIn: 'hidden' });
  ui.timer('run rate', 1000, showRunRate);
};
