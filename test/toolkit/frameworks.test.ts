// @vitest-environment jsdom
import { act, createElement, StrictMode, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { derived, get } from 'svelte/store';
import { expect, it, vi } from 'vitest';
import { reactive, ref } from 'vue';
import * as tickwork from '../../src/index.js';
import { manualScheduler } from '../support/hosts.js';

const { batch, cooldown, debounce, rateLimit, sequence, throttle, watch } = tickwork;

function setUpSeconds() {
  const scheduler = manualScheduler();
  const blink = cooldown(scheduler, 'blink', 3000);
  blink.use();
  return { scheduler, seconds: watch(scheduler, () => Math.ceil(blink.remaining / 1000)) };
}

function render(store) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  const page = document.createElement('div');
  const root = createRoot(page);
  const View = () => useSyncExternalStore(store.subscribe, store.get);
  act(() => root.render(createElement(StrictMode, null, createElement(View))));
  return { page, unmount: () => act(() => root.unmount()) };
}

it("a watch works with React's useSyncExternalStore", () => {
  const complaints = vi.spyOn(console, 'error');
  const { scheduler, seconds } = setUpSeconds();
  const { page, unmount } = render(seconds);
  expect(page.textContent).toBe('3');
  act(() => scheduler.advance(1000));
  expect(page.textContent).toBe('2');
  unmount();
  expect([scheduler.has('watch'), complaints.mock.calls]).toEqual([false, []]);
});

it('a watch is a Svelte store', () => {
  const { scheduler, seconds } = setUpSeconds();
  const labels = [];
  const stop = derived(seconds, (left) => `${left} s`).subscribe((label) => labels.push(label));
  scheduler.advance(1000);
  stop();
  scheduler.advance(1000);
  expect([labels, get(seconds), scheduler.has('watch')]).toEqual([['3 s', '2 s'], 1, false]);
});

it.each([
  ['reactive', reactive],
  ['ref', (value) => ref(value).value],
])("every tool works in Vue's %s", async (_, wrap) => {
  const drivers = wrap({
    wall: tickwork.wallClockDriver(wrap(tickwork.manualDriver())),
    worker: tickwork.workerDriver(),
  });
  new tickwork.Scheduler({ driver: drivers.worker }).dispose();
  const state = wrap({ scheduler: manualScheduler(), log: [] });
  const { scheduler } = state;
  const note = (value) => void state.log.push(String(value));
  state.global = cooldown(scheduler, 'global', 10);
  state.blink = cooldown(scheduler, 'blink', 10, wrap({ shares: [state.global] }));
  state.blink.duration = 20;
  expect([state.blink.use(), state.global.ready, state.blink.remaining]).toEqual([true, false, 20]);

  for (const [name, tool] of Object.entries({ throttle, rateLimit, debounce, batch })) {
    state[name] = tool(scheduler, name, 10, note, wrap({ holdIn: ['combat'] }));
    state[name](name);
  }
  expect([state.debounce.pending, state.batch.size]).toEqual([true, 1]);
  state.intro = sequence(scheduler, 'intro', function* () {
    yield 0;
  });
  state.intro.pause();
  state.intro.resume();
  state.now = watch(scheduler, () => scheduler.now);
  state.now.subscribe(note);
  scheduler.delay('saved', 10, () => {}, { data: wrap(['saved']) });
  state.saved = tickwork.saveTimers(scheduler);
  tickwork.restoreTimers(scheduler, state.saved, wrap({ callbacks: { saved: note }, maxAway: 0 }));

  scheduler.advance(10);
  scheduler.advance(0);
  expect(state.log.join(' ')).toBe('throttle 0 rateLimit debounce batch saved 10');
  expect([await state.intro.done, drivers.wall.now()]).toEqual([true, 0]);
});
