// Some of these wait for five or ten seconds, so all run side by side, and edit only in processes of their own.
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { jail, onPosix } from '../jail.js';

/** What each process has. `signal(name)` waits until the test has given that signal. */
const PRELUDE = `
  const fs = require('node:fs');
  const { setTimeout: pause } = require('node:timers/promises');
  const open = (path = 'app') => new confind.ConfigFinder({ name: 'shop', path, env: {} });
  const finder = open();
  const say = (word) => fs.writeSync(1, word + '\\n');
  const signal = async (name) => { while (!fs.existsSync(name)) await pause(10); };
  const add = (item) => finder.edit((data) => data.log.push(item));
  const timed = async (action) => {
    const start = Date.now();
    const code = await action().then(() => 'done', (error) => error.code);
    say(JSON.stringify({ code, waited: Date.now() - start }));
  };`;

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const range = (length) => Array.from({ length }, (_, n) => n);

function stage(context, files = { 'app/shop.json': '{ "log": [] }\n' }) {
  const { at, write, start, preamble } = jail(files, context);
  const launch = (code) => {
    const { child, output } = start(['-e', `${preamble}${PRELUDE} (async () => { ${code} })();`]);
    // A stopped process heeds no other signal.
    context.onTestFinished(() => void child.kill('SIGKILL'));
    const closed = once(child, 'close');
    return {
      child,
      closed,
      said: (word) => eventually(() => expect(output.stdout + output.stderr).toContain(word)),
      async ended() {
        const [status] = await closed;
        expect([status, output.stderr]).toEqual([0, '']);
        return output.stdout.trim();
      },
    };
  };
  /** Takes the lock, and keeps it until the signal `release`. */
  const hold = async () => {
    const holder = launch(`await finder.edit(async (data) => {
      say('holding');
      await signal('release');
      data.log.push('holder');
    });`);
    await holder.said('holding');
    return holder;
  };
  const stored = () => JSON.parse(fs.readFileSync(at('app/shop.json'), 'utf8'));
  const litter = () => fs.readdirSync(at('app')).filter((name) => name !== 'shop.json');
  const inLine = (count) => eventually(() => expect(litter().filter((name) => /wait$/.test(name))).toHaveLength(count));
  return { at, write, launch, hold, stored, litter, inLine, give: (name) => write(name, '') };
}

const allEnded = (processes) => Promise.all(processes.map((each) => each.ended()));

describe.concurrent('edits take turns', () => {
  test('a slow holder keeps its lock, and those who wait get WRITE after ten seconds', async (context) => {
    const { launch, give, stored, litter } = stage(context);
    const holder = launch(`
      const slow = finder.edit(async (data) => { say('holding'); await signal('release'); data.log.push('holder'); });
      await timed(() => add('same process'));
      await Promise.all([slow, add('later')]);`);
    await holder.said('holding');
    const other = JSON.parse(await launch(`await timed(() => add('other process'));`).ended());
    await holder.said('waited');
    give('release');
    const [, same, ...again] = (await holder.ended()).split('\n');
    for (const { code, waited } of [other, JSON.parse(same)]) expect([code, waited > 9900]).toEqual(['WRITE', true]);
    expect([stored().log, again, litter()]).toEqual([['holder', 'later'], [], []]);
  });

  test('slow edits take turns, though each works for over ten seconds without a break', async (context) => {
    const { launch, stored, litter } = stage(context);
    // Each load takes over three seconds, and a set with parse makes three of them under its lock.
    const holder = launch(`
      let loads = 0;
      const filter = () => {
        say('holding');
        if (++loads <= 3) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3600);
      };
      const slow = new confind.ConfigFinder({ name: 'shop', path: 'app', env: {}, filter, arrays: 'append' });
      await slow.set('log.0', 'holder', { parse: true });`);
    await holder.said('holding');
    await allEnded([holder, launch(`await Promise.all([add('first'), add('second')]);`)]);
    expect([stored().log, litter()]).toEqual([['holder', 'first', 'second'], []]);
  });

  test('an edit that took over ten seconds still starts again after a save', async (context) => {
    const { hold, write, give, stored } = stage(context);
    const holder = await hold();
    await pause(10_100);
    write('app/shop.json', '{ "log": ["editor"] }');
    give('release');
    await holder.ended();
    expect(stored().log).toEqual(['editor', 'holder']);
  });

  test('a function that saves the file each time ends with WRITE', async (context) => {
    const { launch, stored, litter } = stage(context);
    const output = await launch(`await timed(() => finder.edit(async (data) => {
      data.log.push('edit');
      fs.appendFileSync('app/shop.json', ' ');
      await pause(200);
    }));`).ended();
    expect([JSON.parse(output).code, stored().log, litter()]).toEqual(['WRITE', [], []]);
  });

  test.runIf(onPosix)('one waiter alone takes over from a stopped holder, who then loses nothing', async (context) => {
    const { at, launch, hold, give, stored, litter } = stage(context);
    const waiters = range(3).map((n) =>
      launch(`say('ready'); await signal('go');
        await finder.edit(async (data) => {
          fs.appendFileSync('trace', '(');
          await pause(300);
          fs.appendFileSync('trace', ')');
          data.log.push(${n});
        });`),
    );
    for (const waiter of waiters) await waiter.said('ready');
    const holder = await hold();
    holder.child.kill('SIGSTOP');
    const refreshed = fs.statSync(at(`app/${litter()[0]}`)).mtimeMs;
    give('go');
    await eventually(() => fs.statSync(at('trace')));
    expect(Date.now() - refreshed).toBeGreaterThanOrEqual(5000);
    // It goes on while the waiter has read the file and not yet written it.
    give('release');
    holder.child.kill('SIGCONT');
    await allEnded([holder, ...waiters]);
    expect(fs.readFileSync(at('trace'), 'utf8')).toBe('()()()');
    expect([stored().log.toSorted(), litter()]).toEqual([[0, 1, 2, 'holder'], []]);
  });

  test("a waiter whose clock is an hour ahead of the disk's leaves the holder its lock", async (context) => {
    const { launch, hold, give, stored, inLine } = stage(context);
    const holder = await hold();
    const waiter = launch(`const { now } = Date; Date.now = () => now() + 3_600_000; await add('waiter');`);
    await inLine(1);
    await pause(300);
    give('release');
    await allEnded([holder, waiter]);
    expect(stored().log).toEqual(['holder', 'waiter']);
  });

  test('many processes at once lose nothing, even if the file and its directory are new', async (context) => {
    const { launch, give, stored, litter } = stage(context, {});
    const writers = range(8).map((n) =>
      launch(`say('ready'); await signal('go');
        const own = new confind.ConfigFinder({ name: 'shop', path: 'app', extensions: ['json'] });
        await own.unset('absent');
        for (let i = 0; i < 10; i++) await own.edit((data) => (data.log ??= []).push(${n} * 10 + i));`),
    );
    for (const writer of writers) await writer.said('ready');
    give('go');
    await allEnded(writers);
    expect([stored().log.toSorted((a, b) => a - b), litter()]).toEqual([range(80), []]);
  });

  test('waiters are served as they came, before the next edit of a busy process', async (context) => {
    const { launch, give, stored, inLine } = stage(context);
    const waiters = range(3).map((n) => launch(`say('ready'); await signal('go${n}'); await add(${n});`));
    for (const waiter of waiters) await waiter.said('ready');
    const busy = launch(`await finder.edit(() => { say('holding'); return signal('release'); }); await add('busy');`);
    await busy.said('holding');
    for (const n of range(3)) {
      give(`go${n}`);
      await inLine(n + 1);
    }
    give('release');
    await allEnded([busy, ...waiters]);
    expect(stored().log).toEqual([0, 1, 2, 'busy']);
  });

  test('hundreds of edits in one process keep their order, across finders and failures', async (context) => {
    const { launch, stored, litter } = stage(context);
    await launch(`await Promise.allSettled(Array.from({ length: 300 }, (_, n) => {
      if (n % 3 === 0) return open().set(['log', n / 3 * 2], n);
      return finder.edit(async (data) => {
        data.log.push(n);
        if (n % 10 === 0) await pause(1);
        if (n % 3 === 2) throw new Error();
      });
    }));`).ended();
    expect([stored().log, litter()]).toEqual([range(300).filter((n) => n % 3 !== 2), []]);
  });

  test.runIf(onPosix)('edits by way of two links to one file take turns', async (context) => {
    const link = { link: '../app/shop.json' };
    const files = { 'app/shop.json': '{ "log": [] }', 'a/shop.json': link, 'b/shop.json': link };
    const { launch, hold, give, stored, inLine } = stage(context, files);
    const holder = await hold();
    const linked = launch(
      `await Promise.all([...'abab'].map((path) => open(path).edit(({ log }) => log.push(path))));`,
    );
    await inLine(1);
    give('release');
    expect(await allEnded([holder, linked])).toEqual(['holding', '']);
    expect(stored().log).toEqual(['holder', ...'abab']);
  });

  test('nothing is lost if locks are taken over at any moment', async (context) => {
    const { at, launch, stored, litter } = stage(context);
    const writers = range(3).map((n) => launch(`for (let i = 0; i < 25; i++) await add(${n} * 25 + i);`));
    const age = () => {
      // A mark may be gone by now.
      for (const name of litter()) fs.utimes(at(`app/${name}`), 0, 0, () => {});
    };
    const timer = setInterval(age, 5);
    await allEnded(writers).finally(() => clearInterval(timer));
    expect([stored().log.toSorted((a, b) => a - b), litter()]).toEqual([range(75), []]);
  });

  test('a killed holder and a killed waiter hold nobody up', async (context) => {
    const { at, launch, hold, stored, litter, inLine } = stage(context);
    const dead = [await hold(), launch(`await add('waiter');`)];
    await inLine(1);
    for (const { child, closed } of dead.toReversed()) {
      child.kill('SIGKILL');
      await closed;
    }
    // The marks stay fresh, so only their processes' end can free the lock.
    const marks = litter();
    const timer = setInterval(() => {
      for (const name of marks) fs.utimes(at(`app/${name}`), new Date(), new Date(), () => {});
    }, 100);
    await launch(`await add('next');`)
      .ended()
      .finally(() => clearInterval(timer));
    expect([marks.length, stored().log, litter()]).toEqual([2, ['next'], []]);
  });

  test('a writer that is killed at any moment leaves one whole version, and the next tidies up', async (context) => {
    const filler = 'x'.repeat(200_000);
    const files = { 'app/shop.json': JSON.stringify({ first: 0, filler, last: 0 }) };
    const { at, launch, stored, litter } = stage(context, files);
    const step = 'await finder.edit((data) => { data.last = ++data.first; });';
    for (const round of range(8)) {
      const before = stored().first;
      const { child, closed, said } = launch(`${step} say('started'); for (;;) ${step}`);
      await said('started');
      // Few moments fall within the writing itself, so every other round waits for that.
      if (round % 2 === 0) await pause(round * 3);
      else for await (const { filename } of fs.promises.watch(at('app'))) if (!/\.lock$/.test(filename)) break;
      child.kill('SIGKILL');
      await closed;
      const now = stored();
      expect([now.first > before, now.last, now.filler === filler]).toEqual([true, now.first, true]);
    }
    await launch(step).ended();
    expect(litter()).toEqual([]);
  });
});
