import { setTimeout as pause } from 'node:timers/promises';
import { ConfigFinder, storeFile } from 'confind';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, SEEDED, saying, until } from '../jail.js';

/** A provider whose data, health and speed the test sets. */
class Store {
  name = 'store';
  data = { v: 0 };
  delay = 0;
  isDown = false;
  calls = 0;
  notify = undefined;

  async load({ signal }) {
    const { data, isDown, delay } = this;
    this.calls++;
    await pause(delay, undefined, { signal });
    if (isDown) throw new Error('down');
    return data;
  }

  watch(notify) {
    this.notify = notify;
    return () => {
      this.notify = undefined;
    };
  }

  set(fields) {
    Object.assign(this, fields).notify();
  }
}

async function watching(options, files) {
  const tools = jail({ 'shop.json': '{"file":0}', ...files });
  const store = new Store();
  const shop = tools.finder({ ...options, sources: [store, ...(options?.sources ?? [])] });
  await shop.loadAsync();
  const [configs, errors] = [[], []];
  const { close } = shop.watch(({ config }) => configs.push(config), {
    onError: (error) => errors.push(error),
    interval: 20,
    debounce: 2,
  });
  onTestFinished(close);
  const arrives = (config) => until(() => expect(configs.at(-1)).toEqual(config));
  return { ...tools, store, shop, configs, errors, close, arrives };
}

test('a provider is a layer whose values are never expanded, and need not wait', () => {
  let n = 0;
  const sources = [{ name: 'vault', at: 'db', load: () => ({ n: ++n, text: '__HOME__${x}', include: 'x' }) }];
  const shop = jail({ 'shop_local.yml': 'copy: ${db.text}' }).finder({ sources, interpolate: true, directives: true });
  expect(shop.load()).toEqual({ db: { n: 1, text: '__HOME__${x}', include: 'x' }, copy: '__HOME__${x}' });
  expect([shop.reload().db.n, shop.explain('db.n')]).toEqual([2, [{ source: 'provider', name: 'vault', value: 2 }]]);
});

test.each([
  [{ name: 'p', load: () => [1] }, 'UNREADABLE', 'the provider p gave no mapping'],
  [{ name: 'p', load: () => JSON.parse('') }, 'UNREADABLE', 'the provider p failed'],
  [{ load: () => ({}) }, 'OPTION', 'sources.0.name'],
  [{ name: 'p', load: () => ({ a: 'SECRET' }) }, 'INVALID', '(provider p)'],
])('%o is %s', (provider, code, text) => {
  expect(failure(() => load({}, { sources: [provider], schema: z.object({ a: z.number() }) }))).toMatchObject({
    code,
    message: saying(text),
  });
});

test('when one provider fails, the others are told to give up', async () => {
  let signal: AbortSignal;
  const hanging = {
    name: 'a',
    load: (context) =>
      new Promise(() => {
        signal = context.signal;
      }),
  };
  const shop = new ConfigFinder({ sources: [hanging, { name: 'b', load: () => Promise.reject(new Error('down')) }] });
  await expect(shop.loadAsync()).rejects.toMatchObject({ code: 'UNREADABLE', message: saying('provider b') });
  expect(signal.aborted).toBe(true);
});

test('under watch a provider is called only when it notifies, and closing ends its watch', async () => {
  const { store, write, arrives, close } = await watching();
  write('shop.json', '{"file":1}');
  await arrives({ file: 1, v: 0 });
  expect(store.calls).toBe(1);
  for (const v of [1, 2, 3]) store.set({ data: { v } });
  await arrives({ file: 1, v: 3 });
  close();
  expect([store.calls, store.notify]).toEqual([2, undefined]);
});

test.each([
  ['fails', { isDown: true }, 1],
  ['hangs', { delay: 1e6 }, 0],
])('while a provider %s, its last data stays and files are followed', async (_, trouble, reports) => {
  const { store, write, arrives, errors } = await watching();
  store.set({ data: { v: 1 }, ...trouble });
  await pause(100);
  write('shop.json', '{"file":1}');
  await arrives({ file: 1, v: 0 });
  Object.assign(store, { isDown: false, delay: 0 });
  if (trouble.delay) store.notify();
  await arrives({ file: 1, v: 1 });
  expect(errors).toHaveLength(reports);
});

test('data that fails the schema reaches no listener', async () => {
  const { store, arrives, errors, configs } = await watching({ schema: z.object({ v: z.number() }) });
  store.set({ data: { v: 'x' } });
  await until(() => expect(errors).toMatchObject([{ code: 'INVALID' }]));
  store.set({ data: { v: 1 } });
  await arrives({ v: 1 });
  expect(configs).toHaveLength(1);
});

test('a load that hangs does not hold back the next edit', async () => {
  const { write, arrives } = await watching({
    finalize: ({ file }) => (file === 1 ? new Promise(() => {}) : undefined),
  });
  write('shop.json', '{"file":1}');
  await pause(100);
  write('shop.json', '{"file":2}');
  await arrives({ file: 2, v: 0 });
});

test.each([
  ['macro', (call) => ({ substitute: { vault: () => call('x') }, defaults: { s: '__vault__' } })],
  ['loader', (call) => ({ loaders: { json: (_, text) => call(JSON.parse(text)) } })],
  ['filter', (call) => ({ filter: call })],
  ['finalize', (call) => ({ finalize: call })],
])('a %s that rejects is reported once, and tried again until it works', async (_, optionsWith) => {
  let [isDown, failures] = [false, 0];
  const call = async (value) => (isDown ? Promise.reject(new Error(`down, try ${++failures}`)) : value);
  const { write, errors, configs } = await watching(optionsWith(call));
  isDown = true;
  write('shop.json', '{"file":1}');
  await until(() => expect(errors).toHaveLength(1));
  const failuresWhenReported = failures;
  await until(() => expect(failures).toBeGreaterThan(failuresWhenReported + 3));
  isDown = false;
  await until(() => expect(configs).toMatchObject([{ file: 1 }]));
  expect(errors).toHaveLength(1);
});

test('an error that is no rejection waits for the next edit', async () => {
  let calls = 0;
  const finalize = async () => void calls++;
  const { write, errors } = await watching({ finalize, schema: z.object({ file: z.number() }) });
  write('shop.json', '{"file":"x"}');
  await until(() => expect(errors).toHaveLength(1));
  const callsWhenReported = calls;
  await pause(100);
  expect(calls).toBe(callsWhenReported);
});

test('a watch that cannot subscribe throws, and ends what it began', () => {
  const [first, second] = [new Store(), { name: 'b', load: () => ({}), watch: () => JSON.parse('') }];
  first.load = () => ({});
  expect(failure(() => new ConfigFinder({ sources: [first, second] }).watch(() => {})).code).toBe('UNREADABLE');
  expect(first.notify).toBe(undefined);
});

test('under edits, notices, failures, aborts and overlapping reloads, the last state arrives and none goes back', async () => {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  onTestFinished(() => void process.off('unhandledRejection', note));
  const step = fc.tuple(fc.constantFrom('edit', 'write', 'fail', 'reload', 'reload', 'abort'), fc.nat(8), fc.nat(3));
  const files = {
    'shop_local.yml': 'first: __now(1)__\nsecond: __now(2)__',
    'a.kv': '',
    'b.mjs': 'export default { script: await globalThis.readClock() }',
  };
  onTestFinished(() => void vi.unstubAllGlobals());

  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 20 }), async (steps) => {
    let [file, v, clock, reads] = [0, 0, 0, 0];
    /** A value that always grows. Some calls read it early in their wait, and some late. */
    const now = async () => {
      const [, delay, gap] = steps[reads++ % steps.length];
      if (gap === 0) await pause(delay);
      const value = ++clock;
      if (gap === 1) await pause(delay);
      return value;
    };
    vi.stubGlobal('readClock', now);
    const options = {
      sources: ['a.kv', 'b.mjs'],
      substitute: { now },
      loaders: { kv: async () => ({ loader: await now() }) },
      filter: async (data) => ('loader' in data ? { ...data, filter: await now() } : data),
      finalize: async (config) => ({ ...config, finalize: await now() }),
    };
    const { store, shop, at, configs, close } = await watching(options, files);
    const installed = [];
    const calls = [];
    for (const [action, delay, gap] of steps) {
      store.delay = delay;
      if (action === 'edit') storeFile(at('shop.json'), { file: ++file });
      else if (action === 'write' || action === 'fail') store.set({ data: { v: ++v }, isDown: action === 'fail' });
      else
        calls.push(
          shop
            .reloadAsync(action === 'abort' ? { signal: AbortSignal.timeout(gap) } : {})
            .catch(() => {})
            .then(() => installed.push(shop.load())),
        );
      await pause(gap);
      installed.push(shop.load());
    }
    store.isDown = false;
    await Promise.all(calls);
    await until(() =>
      expect([shop.load(), configs.at(-1) ?? { file: 0, v: 0 }]).toMatchObject([
        { file, v },
        { file, v },
      ]),
    );
    close();
    for (const states of [installed, configs]) {
      for (const key of ['file', 'v', 'first', 'second', 'loader', 'filter', 'finalize', 'script']) {
        const numbers = states.map((state) => Number(state[key]));
        expect(numbers).not.toContain(Number.NaN);
        expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
      }
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 60, endOnFailure: true });
  expect(unhandled).toEqual([]);
});
