// Taking times, and summing them up.

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Taken round by round, since a shared machine's speed drifts more between rounds than within one. */
export function ratio(times, others) {
  return median(times.map((time, round) => time / others[round]));
}

/** The times of each task, one for each round. They take turns, and every other round runs backwards. */
export async function sample(tasks, rounds) {
  const names = Object.keys(tasks);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) samples[name].push(await tasks[name]());
    names.reverse();
  }
  return samples;
}

/** A task that gives the mean time of `work` over 30 ms. `before` runs each time too, off the clock. */
export function batch(work, before) {
  return async () => {
    let [spent, runs] = [0, 0];
    for (const end = performance.now() + 30; performance.now() < end; runs++) {
      before?.();
      const start = performance.now();
      const result = work();
      if (result instanceof Promise) await result;
      spent += performance.now() - start;
    }
    return spent / runs;
  };
}
