import { ConfigFinder } from 'confind';
import { expect, onTestFinished, test, vi } from 'vitest';
import { saying } from '../jail.js';

const seconds = (count) => vi.advanceTimersByTimeAsync(count * 1000);

/** A watch on a provider that has just notified. Each call stays open until the test settles it. */
async function watching(interval) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [calls, errors] = [[], []];
  let notify: () => void;
  const provider = {
    name: 'store',
    load: ({ signal }) => (notify ? new Promise((answer, fail) => calls.push({ signal, answer, fail })) : { v: 0 }),
    watch(given) {
      notify = given;
    },
  };
  const shop = new ConfigFinder({ sources: [provider] });
  await shop.loadAsync();
  const { close } = shop.watch(() => {}, { interval, onError: (error) => errors.push(error) });
  onTestFinished(close);
  notify();
  await seconds(0.5);
  const answer = async (index, v) => {
    calls[index].answer({ v });
    await seconds(0.1);
    return shop.get('v');
  };
  return { calls, errors, notify, close, answer, aborted: () => calls.map(({ signal }) => signal.aborted) };
}

test.each([100, 1e6])(
  'with interval %d, a provider is reported and called again after 30 seconds',
  async (interval) => {
    const { errors, aborted, answer } = await watching(interval);
    await seconds(29);
    expect([errors, aborted()]).toEqual([[], [false]]);
    await seconds(1);
    expect(errors).toMatchObject([{ code: 'UNREADABLE', message: saying('store has not answered for 30 seconds') }]);
    expect(aborted()).toEqual([false, false]);
    expect([await answer(0, 1), await answer(1, 2)]).toEqual([1, 2]);
    await seconds(100);
    expect([errors.length, aborted()]).toEqual([1, [false, false]]);
  },
);

test('a late answer does not count after a newer one', async () => {
  const { answer } = await watching(1000);
  await seconds(30);
  expect([await answer(1, 2), await answer(0, 1)]).toEqual([2, 2]);
});

test('a late answer counts after a newer call has failed, and that one is still tried again', async () => {
  const { calls, errors, answer } = await watching(1000);
  await seconds(30);
  calls[1].fail(new Error('down'));
  expect(await answer(0, 1)).toBe(1);
  await seconds(1);
  expect([await answer(2, 2), errors.length]).toEqual([2, 1]);
});

test('however often it notifies, two calls are open at most, and closing aborts them', async () => {
  const { errors, notify, aborted, close } = await watching(1000);
  for (let second = 0; second < 70; second++) {
    notify();
    await seconds(1);
  }
  expect([errors.length, aborted()]).toEqual([1, [false, true, true, false]]);
  close();
  expect([aborted(), vi.getTimerCount()]).toEqual([[true, true, true, true], 0]);
});

test('a call that hangs for good makes room once a newer one has answered, and a new outage is reported', async () => {
  const { errors, notify, aborted, answer } = await watching(1000);
  await seconds(30);
  await answer(1, 1);
  notify();
  await seconds(31);
  expect([errors.length, aborted()]).toEqual([2, [true, false, false, false]]);
});
