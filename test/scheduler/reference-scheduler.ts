/**
 * The timing rules in the plainest code that meets them: each task holds its time left, and every
 * operation scans them all. It shares no code and no representation with the real scheduler.
 */
export function referenceScheduler(frame) {
  const all = [];
  const scopes = [];
  const states = new Set();
  let ticking = false;
  /** The scope whose skip is under way. */
  let skipped;
  let stamp = 0;
  let schedulerTime = 0;

  const isLive = (task) => !task.ending;
  const isIn = (list = []) => list.some((state) => states.has(state));
  const isPausedAlone = (task) => task.ownPause || isIn(task.options.pauseIn);
  const isPaused = (task) => isPausedAlone(task) || task.scope.paused;
  const isFree = (task) => isLive(task) && !isPausedAlone(task) && !isIn(task.options.holdIn);
  const isMoving = (scope) => !scope.paused && (!skipped || scope.isWithin(skipped));
  const isOpen = (scope) => isMoving(scope) && !scope.held;
  const isDue = (task) => task.kind !== 'frame' && task.left <= 0;
  const isGated = (task) => task.scope.held || isIn(task.options.holdIn);
  const canRun = (task) => isFree(task) && isOpen(task.scope);

  /** How long ago a task came due, in scheduler time, going back through its scope's speeds. */
  function timeSinceDue(task) {
    let [overdue, since] = [-task.left, 0];
    for (const { speed, lasted } of task.scope.history.toReversed()) {
      if (overdue <= speed * lasted) return since + (speed > 0 ? overdue / speed : lasted);
      overdue -= speed * lasted;
      since += lasted;
    }
  }

  /** Call after each operation. Notes changes of speed and hold, and who sits out this tick. */
  function observe() {
    for (const scope of scopes) {
      const { speed, held, history } = scope;
      if (speed !== history.at(-1).speed) history.push({ speed, lasted: 0 });
      if (scope.wasHeld && !held) scope.releasedAt = scope.time;
      scope.wasHeld = held;
      const opensWithWork =
        isOpen(scope) &&
        !scope.wasOpen &&
        scope.tasks().some((task) => task.wasFree && isFree(task) && isDue(task) && !task.sitsOut);
      if (ticking && opensWithWork) scope.sitsOut ||= frame;
    }
    for (const task of all) {
      if (isIn(task.options.holdIn) && task.left <= 0) task.wasHeld = true;
      if (isFree(task) !== task.wasFree) decideWait(task);
      task.wasFree = isFree(task);
    }
    for (const scope of scopes) scope.wasOpen = isOpen(scope);
  }

  /** What a callback makes due sits out the tick, or in a skip one frame. */
  function decideWait(task) {
    const waits = ticking && canRun(task) && isDue(task) && !task.scope.sitsOut;
    task.sitsOut = waits ? task.sitsOut || frame : 0;
  }

  function arm(task, left) {
    task.left = Math.min(left, task.burstLeft);
    task.wasHeld = false;
    decideWait(task);
  }

  function run(task, runsAllowed) {
    let argument = task.options.data;
    if (task.kind === 'frame') {
      argument = 0 - task.left;
      task.left = 0;
    }
    if (task.kind === 'timer') {
      let due = 0;
      while (task.left + due * task.ms <= 0) due++;
      task.missed = Math.max(0, due - runsAllowed);
      if (due > 0) task.left += (task.missed + 1) * task.ms;
      if (due > 0) task.sitsOut = 0;
      task.wasHeld = false;
    }
    if (--task.runs === 0) Object.assign(task, { ending: 'done', sitsOut: 0 });
    task.running = true;
    task.callback(argument, task);
    task.running = false;
  }

  function createTask(fields) {
    const counts = () => isLive(task) && task.kind !== 'frame';
    const task = {
      ...fields,
      runs: fields.kind === 'delay' ? 1 : (fields.options.times ?? Infinity),
      missed: 0,
      get state() {
        if (task.ending) return task.ending;
        if (isPaused(task)) return 'paused';
        return task.left <= 0 && isGated(task) ? 'held' : 'waiting';
      },
      get remaining() {
        return isLive(task) ? Math.max(0, task.left) : 0;
      },
      get duration() {
        return task.ms;
      },
      get runsLeft() {
        return isLive(task) ? task.runs : 0;
      },
      set runsLeft(runs) {
        task.runs = runs;
        if (runs === 0) task.ending ??= 'done';
      },
      pause: () => (task.ownPause = true),
      resume: () => (task.ownPause = false),
      cancel: () => Object.assign(task, { ending: task.ending ?? 'cancelled', sealed: true }),
      extend: (ms) => counts() && arm(task, Math.max(0, task.left) + ms),
      shorten: (ms) => counts() && task.left > 0 && arm(task, Math.max(0, task.left - ms)),
      flush: () => isLive(task) && !task.running && run(task, 1),
      reset(ms = task.ms) {
        if (task.kind === 'frame') return;
        if (task.ending && (task.sealed || task.kind === 'timer' || task.scope.disposed)) return;
        if (task.ending) Object.assign(task, { liveSince: ++stamp, runs: 1 });
        Object.assign(task, { ending: undefined, ms, burstLeft: task.options.maxWait ?? Infinity });
        arm(task, ms);
      },
    };
    arm(task, task.options.firstIn ?? task.ms);
    all.push(task);
    return task;
  }

  function createScope(parent, { timeScale = 1, pauseIn, holdIn } = {}) {
    const scope = {
      timeScale,
      time: 0,
      /** Against scheduler time, which has the root's scale in it already. */
      get speed() {
        return parent && scope !== skipped ? parent.speed * scope.timeScale : 1;
      },
      get paused() {
        return scope !== skipped && !!(scope.ownPause || isIn(pauseIn) || parent?.paused);
      },
      get held() {
        return !!(isIn(holdIn) || parent?.held);
      },
      get disposed() {
        return !!(scope.closed || parent?.disposed);
      },
      get rate() {
        return scope.paused ? 0 : scope.speed * scopes[0].timeScale;
      },
      get now() {
        return parent ? scope.time : schedulerTime;
      },
      get size() {
        return scope.tasks().length;
      },
      isWithin: (other) => other === scope || !!parent?.isWithin(other),
    };
    scope.history = [{ speed: scope.speed, lasted: 0 }];
    scopes.push(scope);
    const checkOpen = () => {
      if (scope.disposed) throw new Error('disposed');
    };
    const newestOf = (tasks) => tasks.toSorted((a, b) => a.liveSince - b.liveSince).at(-1);
    const ofKind = (kind, name) => scope.tasks(name).filter((task) => task.kind === kind);
    const schedule = (kind) => (name, ms, callback, options) => {
      checkOpen();
      const same = ofKind(kind, name);
      const newest = newestOf(same);
      if (newest && options.duplicates === 'reject') return undefined;
      if (newest && options.duplicates === 'extend') {
        arm(newest, (newest.ms = ms));
        return newest;
      }
      const replaces = newest && options.duplicates === 'replace';
      if (replaces) same.forEach((task) => task.cancel());
      const { maxWait = Infinity } = options;
      const burstLeft =
        replaces && maxWait < Infinity ? Math.min(newest.burstLeft, maxWait) : maxWait;
      return createTask({
        name,
        ms,
        callback,
        options,
        kind,
        scope,
        burstLeft,
        liveSince: ++stamp,
      });
    };
    const byName = (action) => (name) => scope.tasks(name).forEach(action);
    return Object.assign(scope, {
      timer: schedule('timer'),
      delay: schedule('delay'),
      everyFrame: (name, callback, options) => schedule('frame')(name, 0, callback, options),
      get: (name) =>
        scope.tasks(name).findLast((task) => task === newestOf(ofKind(task.kind, name))),
      tasks: (name) =>
        all.filter(
          (task) => isLive(task) && task.scope === scope && (name ?? task.name) === task.name,
        ),
      has: (name) => scope.tasks(name).length > 0,
      pause: byName((task) => task.pause()),
      resume: byName((task) => task.resume()),
      toggle: byName((task) => (task.ownPause ? task.resume() : task.pause())),
      cancel: byName((task) => task.cancel()),
      pauseAll: () => (scope.ownPause = true),
      resumeAll: () => (scope.ownPause = false),
      cancelAll: () =>
        all.forEach((task) => isLive(task) && task.scope.isWithin(scope) && task.cancel()),
      dispose() {
        scope.cancelAll();
        scope.closed = true;
      },
      skip: (ms) => skip(scope, ms),
      scope(_label, options) {
        checkOpen();
        return createScope(scope, options);
      },
    });
  }

  function pass(elapsed) {
    if (!skipped || skipped === scheduler) schedulerTime += elapsed;
    for (const scope of scopes.filter(isMoving)) {
      scope.time += elapsed * scope.speed;
      scope.history.at(-1).lasted += elapsed;
    }
    for (const task of all.filter((each) => isMoving(each.scope) && !isPausedAlone(each))) {
      if (skipped && task.kind === 'frame') continue;
      task.left -= elapsed * task.scope.speed;
      task.burstLeft -= elapsed * task.scope.speed;
    }
    for (const each of [...all, ...scopes]) each.sitsOut = Math.max(0, each.sitsOut - elapsed) || 0;
  }

  const waitOf = (task) => Math.max(task.sitsOut || 0, task.scope.sitsOut || 0);
  const endWaits = () => [...all, ...scopes].forEach((each) => (each.sitsOut = 0));

  function runDueTasks() {
    for (;;) {
      observe();
      const [next] = all
        .filter((task) => canRun(task) && isDue(task) && waitOf(task) === 0)
        .sort((a, b) => timeSinceDue(b) - timeSinceDue(a));
      if (!next) break;
      const { time, releasedAt = -Infinity } = next.scope;
      const wasHeld = next.wasHeld || time + next.left <= releasedAt;
      run(next, wasHeld ? 1 : (next.options.catchUp ?? 1));
    }
  }

  function tick() {
    const frameTasks = all.filter((task) => task.kind === 'frame' && canRun(task));
    endWaits();
    ticking = true;
    runDueTasks();
    for (const task of frameTasks) if (canRun(task)) run(task);
    ticking = false;
    endWaits();
  }

  /** From deadline to deadline, with all other scopes standing still. */
  function skip(scope, ms) {
    if (scope.disposed) return 0;
    skipped = scope;
    observe();
    let left = ms;
    do {
      const timeUntil = (task) => (task.left > 0 ? task.left / task.scope.speed : 0);
      const waits = all
        .filter((task) => task.kind !== 'frame' && canRun(task))
        .map((task) => Math.max(timeUntil(task), waitOf(task)));
      const step = Math.min(left, ...waits);
      pass(step);
      left -= step;
      ticking = true;
      runDueTasks();
      ticking = false;
    } while (left > 0);
    skipped = undefined;
    return 0;
  }

  const scheduler = Object.assign(createScope(), {
    observe,
    enter: (state) => states.add(state),
    leave: (state) => states.delete(state),
    advance(ms) {
      pass(ms * scheduler.timeScale);
      tick();
    },
  });
  return scheduler;
}
