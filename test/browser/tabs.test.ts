import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeTabs, eventually, setUpTabs } from './tabs-helpers.js';

const SLOW_RETRY = { retry: { delay: 600_000, maxDelay: 600_000 } };

async function twoTabs(options) {
  const { open, origin } = await setUpTabs();
  return { working: await open(options), other: await open(options), open, origin };
}

const silence = (tab) =>
  tab.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => {}));

describeTabs('indexedDbStore in real tabs', () => {
  describe('a tab that is not the working one', () => {
    it('tells a running job from a waiting one, also if it opens later', async () => {
      const options = { duplicates: 'reject' };
      const { working, other, open } = await twoTabs(options);
      await working.add('hang');
      await working.add('waits');
      await eventually(other.jobs).toEqual(['hang#1', 'waits#0']);
      const late = await open(options);
      expect([await other.add('waits'), await late.add('waits')]).toEqual([false, false]);
      await late.call('clear');
      await eventually(other.jobs).toEqual(['hang#1']);
      expect([await other.add('hang'), await working.isAborted('hang')]).toEqual([true, false]);
    });

    it('counts a job that backs off as waiting, and can end its backoff or clear it', async () => {
      const { working, other } = await twoTabs({ duplicates: 'reject', ...SLOW_RETRY });
      const isWaiting = (name) =>
        other.evaluate((name) => {
          const twin = window.queue.add('work', name, { signal: AbortSignal.abort() });
          return window.queue.jobs()[0]?.attempt === 1 && twin === undefined;
        }, name);
      await other.add('stumble 1');
      await eventually(() => isWaiting('stumble 1')).toBe(true);
      await other.call('retryNow');
      expect(await other.outcome('stumble 1')).toBe('did stumble 1');

      await working.add('stumble 2');
      await eventually(() => isWaiting('stumble 2')).toBe(true);
      await other.call('clear');
      await other.add('next');
      expect([await working.outcome('stumble 2'), await other.outcome('next')]).toEqual([
        expect.stringMatching(/^AbortError/),
        'did next',
      ]);
    });

    it('follows a requeue to the tail, and cancels a job that runs elsewhere', async () => {
      const { working, other } = await twoTabs({ requeues: true, isPaused: true });
      for (const name of ['stumble', 'hang', 'last']) await other.add(name);
      await eventually(working.jobs).toHaveLength(3);
      await working.call('resume');
      await eventually(other.jobs).toEqual(['hang#1', 'last#0', 'stumble#1']);
      await other.evaluate(() => window.added.hang.cancel());
      await eventually(() => working.isAborted('hang')).toBe(true);
    });

    it("gets an error's name and fields, and shares failed() with the others", async () => {
      const { working, other, open } = await twoTabs();
      await other.add('fail');
      expect(
        await other.evaluate(() =>
          window.added.fail.done.catch((error) => [
            error instanceof Error,
            error.message,
            { ...error },
          ]),
        ),
      ).toEqual([true, 'as asked', { name: 'Refusal', code: 42, data: { name: 'fail' } }]);
      const tabs = [working, other, await open()];
      const everywhere = (read) => eventually(() => Promise.all(tabs.map(read)));
      await everywhere((tab) => tab.failed()).toEqual([['fail'], ['fail'], ['fail']]);

      await working.call('pause');
      await Promise.all(tabs.map((tab) => tab.call('retryFailed')));
      await everywhere((tab) => tab.jobs()).toEqual([['fail#0'], ['fail#0'], ['fail#0']]);
      await working.call('resume');
      await everywhere((tab) => tab.failed()).toEqual([['fail'], ['fail'], ['fail']]);
      await other.call('discardFailed');
      await everywhere((tab) => tab.failed()).toEqual([[], [], []]);
      expect(await working.read('ran')).toEqual(['fail#1', 'fail#1']);
    });
  });

  describe('a tab that is away', () => {
    describe.each([
      ['frozen', (tab) => tab.freeze(), (tab) => tab.thaw()],
      [
        'in the back/forward cache',
        (tab, origin) => tab.goTo(`${origin}/elsewhere`),
        (tab) => tab.goBack(),
      ],
    ])('%s', (_, leave, comeBack) => {
      it('gives up the turn, hears how its jobs ended, and takes part again', async () => {
        const { working, other, origin } = await twoTabs();
        for (const name of ['hang', 'fail', 'good']) await working.add(name);
        await eventually(other.jobs).toEqual(['hang#1', 'fail#0', 'good#0']);
        await leave(working, origin);
        await other.call('idle');
        await comeBack(working);
        expect(await Promise.all(['hang', 'fail', 'good'].map(working.outcome))).toEqual([
          'did hang',
          'Refusal: as asked',
          'did good',
        ]);
        expect([await working.isAborted('hang'), await working.failed()]).toEqual([true, ['fail']]);

        await other.close();
        await working.add('later');
        await working.outcome('later');
        expect([await working.read('ran'), await working.read('errors')]).toEqual([
          ['hang#1', 'later#1'],
          [],
        ]);
      });

      it('does not wait for the turn', async () => {
        const { working, other, open, origin } = await twoTabs();
        await leave(other, origin);
        const third = await open();
        await working.close();
        await third.add('good');
        expect(await third.outcome('good')).toBe('did good');
      });

      it('is not taken for a crash of the job that it was running', async () => {
        const { open, origin } = await setUpTabs();
        let working = await open({ hangs: 8 });
        await working.add('hang');
        for (let attempt = 1; attempt <= 8; attempt++) {
          await eventually(() => working.read('ran')).toEqual([`hang#${attempt}`]);
          const next = await open({ hangs: 8 });
          await leave(working, origin);
          working = next;
        }
        await working.call('idle');
        expect([await working.read('ran'), await working.failed()]).toEqual([['hang#9'], []]);
      });

      it('carries on with its attempt if no other tab took the job', async () => {
        const { open, origin } = await setUpTabs();
        const only = await open();
        await only.add('hang');
        await eventually(only.jobs).toEqual(['hang#1']);
        await leave(only, origin);
        await comeBack(only);
        await only.add('next');
        await only.evaluate(() => window.release('in one go'));
        expect([await only.outcome('hang'), await only.outcome('next')]).toEqual([
          'in one go',
          'did next',
        ]);
      });
    });

    it('does not fail a job whose attempt the freeze broke, and that another tab has done', async () => {
      const { working, other } = await twoTabs();
      await working.add('hang');
      await eventually(other.jobs).toEqual(['hang#1']);
      await working.evaluate(() =>
        document.addEventListener('resume', () => window.sever(new Error('cut'))),
      );
      await working.freeze();
      await other.call('idle');
      await working.thaw();
      expect([await working.outcome('hang'), await working.failed()]).toEqual(['did hang', []]);
    });

    it('holds up nobody with a write that it had begun, and makes it on its return', async () => {
      const { working, other } = await twoTabs();
      await other.evaluate(() => {
        // Keeps the next transaction open until the page freezes.
        const { get } = IDBObjectStore.prototype;
        IDBObjectStore.prototype.get = function (key) {
          IDBObjectStore.prototype.get = get;
          const spin = () => (get.call(this, key).onsuccess = spin);
          spin();
          return get.call(this, key);
        };
        window.added.begun = window.queue.add('work', 'begun');
      });
      await other.freeze();
      await working.add('good');
      expect(await working.outcome('good')).toBe('did good');
      await other.thaw();
      expect(await other.outcome('begun')).toBe('did begun');
    });

    it('for good, before telling of a job that it stored, still has it run within 30 s', async () => {
      const { working, other } = await twoTabs();
      await silence(other);
      await other.add('untold');
      await other.close();
      await eventually(() => working.read('ran')).toEqual(['untold#1']);
    });
  });

  describe('a handler that the working tab lacks', () => {
    const NEWER = { handlers: ['work', 'new'] };

    it('is run by one tab that has it, while the rest stays with the working one', async () => {
      const { open } = await setUpTabs();
      const tabs = [await open(), await open(NEWER), await open(NEWER)];
      for (const [name, handler] of [
        ['a', 'new'],
        ['b', 'work'],
        ['c', 'new'],
      ])
        await tabs[1].add(name, handler);
      await tabs[1].call('idle');
      const [older, ...newer] = await Promise.all(tabs.map((tab) => tab.read('ran')));
      expect([older, newer.flat().sort()]).toEqual([['b#1'], ['a#1', 'c#1']]);
    });

    it('passes to a third tab when the one that was running it closes', async () => {
      const { open } = await setUpTabs();
      await open();
      const second = await open(NEWER);
      await second.add('hang', 'new');
      await eventually(second.jobs).toEqual(['hang#1']);
      const third = await open(NEWER);
      await second.close();
      await eventually(() => third.read('ran')).toEqual(['hang#2']);
    });

    it('is not started again when the turn passes to a tab that has it', async () => {
      const { open } = await setUpTabs();
      const [older, newer] = [await open(), await open(NEWER)];
      await newer.add('hang', 'new');
      await eventually(newer.jobs).toEqual(['hang#1']);
      await older.close();
      await newer.add('next');
      await newer.evaluate(() => window.release());
      await newer.outcome('next');
      expect(await newer.read('ran')).toEqual(['hang#1', 'next#1']);
    });
  });

  describe('a database that is closed under the queue', () => {
    const WIPES = [
      [
        'site data is cleared',
        (tab, origin) => tab.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' }),
      ],
      [
        'a page deletes it',
        (tab) =>
          tab.evaluate(
            () =>
              new Promise(
                (resolve) =>
                  (indexedDB.deleteDatabase('tickwork:game').onsuccess = () => resolve()),
              ),
          ),
      ],
    ];

    it.each(WIPES)(
      'when %s, rejects the lost jobs, goes on, and adds nothing to the page',
      async (_, wipe) => {
        const { working, other, origin } = await twoTabs();
        const countElements = () => working.evaluate(() => document.querySelectorAll('*').length);
        const elements = await countElements();
        await working.add('hang 1');
        await other.add('waits');
        await eventually(working.jobs).toEqual(['hang 1#1', 'waits#0']);
        await wipe(working, origin);
        const lost = expect.stringContaining('was lost: the browser closed its database');
        expect([await working.outcome('hang 1'), await other.outcome('waits')]).toEqual([
          lost,
          lost,
        ]);
        await working.evaluate(() => window.release());

        await other.add('hang 2');
        await other.add('behind');
        for (const tab of [working, other])
          await eventually(tab.jobs).toEqual(['hang 2#1', 'behind#0']);
        expect([await working.read('ran'), await other.read('ran')]).toEqual([
          ['hang 1#1', 'hang 2#1'],
          [],
        ]);
        expect(await countElements()).toBe(elements);
      },
    );

    it.each(WIPES)('when %s, has one working tab once the old one reloads', async (_, wipe) => {
      const { open, origin } = await setUpTabs();
      const old = await open();
      await wipe(old, origin);
      const fresh = await open();
      await old.goTo(`${origin}/?reloaded`);
      await old.evaluate(() => window.start());
      await old.add('hang');
      await old.add('behind');
      for (const tab of [old, fresh]) await eventually(tab.jobs).toEqual(['hang#1', 'behind#0']);
      expect([...(await old.read('ran')), ...(await fresh.read('ran'))]).toEqual(['hang#1']);
    });

    it.each(WIPES)('when %s, waits for no frozen tab, which rejoins later', async (how, wipe) => {
      const { working, other, open, origin } = await twoTabs();
      await working.call('pause');
      await other.add('wiped');
      // It keeps the locks from before the clearing, so it would work beside the new tab.
      if (how === 'site data is cleared') await other.call('pause');
      await other.freeze();
      await wipe(working, origin);
      await working.close();
      const third = await open();
      await third.add('hang');
      await eventually(third.jobs).toEqual(['hang#1']);
      await other.thaw();
      await other.add('behind');
      await eventually(third.jobs).toEqual(['hang#1', 'behind#0']);
      await third.evaluate(() => window.release());
      expect([await other.outcome('behind'), await other.read('ran')]).toEqual(['did behind', []]);
      expect(await other.outcome('wiped')).toMatch(
        /^Error: The job \S+ (was lost|ended in another tab)/,
      );
    });

    it('without a word is opened again, and nothing is lost', async () => {
      const { open } = await setUpTabs();
      const tab = await open();
      await tab.add('hang');
      await eventually(tab.jobs).toEqual(['hang#1']);
      await tab.evaluate(() => {
        const { transaction } = IDBDatabase.prototype;
        IDBDatabase.prototype.transaction = function (...args) {
          IDBDatabase.prototype.transaction = transaction;
          this.close();
          return this.transaction(...args);
        };
      });
      await tab.add('next');
      await tab.evaluate(() => window.release('kept'));
      expect([
        await tab.outcome('hang'),
        await tab.outcome('next'),
        await tab.read('errors'),
      ]).toEqual(['kept', 'did next', []]);
    });
  });

  it('opens the stored sample of format 1 with a failed job, and one that was running', async () => {
    const sample = new URL('../jobs/samples/format-1-failed.indexeddb.json', import.meta.url);
    const tab = await (await setUpTabs()).open();
    await tab.call('stop');
    await tab.evaluate(
      async (rows) => {
        const request = indexedDB.open('tickwork:game');
        await new Promise((resolve) => (request.onsuccess = resolve));
        const transaction = request.result.transaction('jobs', 'readwrite');
        for (const row of rows) transaction.objectStore('jobs').put(row);
        await window.start({ keepFailed: Infinity });
        await window.queue.idle();
      },
      JSON.parse(readFileSync(sample, 'utf8')),
    );
    expect([await tab.read('ran'), await tab.failed()]).toEqual([['cut short#3'], ['refused']]);
  });

  describe('at the quota', () => {
    async function fullTab(options) {
      const { open, origin } = await setUpTabs();
      // Before the database is first written to: Chromium remembers the room that is left for 30 s.
      const idle = await open({ store: null });
      await idle.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1_000_000 });
      const tab = await open({ ...options, isPaused: true });
      const refusal = await tab.evaluate(async () => {
        const noise = () => Array.from({ length: 3000 }, Math.random).join();
        for (const name of ['stumble', 'fail', 'good'])
          await window.queue.add('work', `${name}:${noise()}`).saved;
        const store = Tickwork.indexedDbStore('game');
        const filler = new Tickwork.JobQueue({ name: 'filler', store, handlers: { work() {} } });
        filler.on('error', () => {});
        filler.pause();
        try {
          for (;;) await filler.add('work', noise()).saved;
        } catch (error) {
          return error.name;
        }
      });
      expect(refusal).toBe('QuotaExceededError');
      return tab;
    }

    it('a queue drains past a retry and a failure, and runs what it brings back', async () => {
      const tab = await fullTab({ retry: { attempts: 2, delay: 0 } });
      await tab.call('resume');
      await tab.call('idle');
      expect([await tab.read('ran'), await tab.failed()]).toEqual([
        ['stumble#1', 'stumble#2', 'fail#1', 'fail#2', 'good#1'],
        ['fail'],
      ]);
      await tab.call('retryFailed');
      await tab.call('idle');
      expect((await tab.read('ran')).slice(5)).toEqual(['fail#1', 'fail#2']);
    });

    it('a job that is brought back, and is done after a freeze, is failed no more', async () => {
      const tab = await (await setUpTabs()).open();
      await tab.add('hang');
      await eventually(() => tab.read('ran')).toEqual(['hang#1']);
      await tab.evaluate(() => window.sever(new Error('cut')));
      await tab.call('idle');
      await tab.evaluate(() => {
        IDBObjectStore.prototype.put = () => {
          throw new DOMException('As the test asked', 'QuotaExceededError');
        };
      });
      await tab.call('retryFailed');
      await eventually(() => tab.read('ran')).toEqual(['hang#1', 'hang#1']);
      await tab.freeze();
      await tab.thaw();
      await tab.evaluate(() => window.release());
      await tab.call('idle');
      await tab.call('stop');
      await tab.evaluate(() => window.start());
      expect([await tab.jobs(), await tab.failed()]).toEqual([[], []]);
    });

    it.each(['clear', 'destroy'])('%s works', async (verb) => {
      const tab = await fullTab();
      await tab.call(verb);
      await tab.call('stop');
      await tab.evaluate(() => window.start({ isPaused: true }));
      expect(await tab.jobs()).toEqual([]);
    });
  });
});
