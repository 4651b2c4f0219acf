// Recursion that does not use the call stack, because a chain of references may be thousands long.
// A generator yields the generator that it would have called, and gets back its result.

export type Steps<T> = Generator<Steps<unknown>, T, unknown>;

export function run<T>(first: Steps<T>): T {
  const stack: Steps<unknown>[] = [first];
  let outcome: unknown;
  let failed = false;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    try {
      const step: IteratorResult<Steps<unknown>, unknown> = failed ? top.throw(outcome) : top.next(outcome);
      [outcome, failed] = [step.value, false];
      if (step.done) stack.pop();
      else stack.push(step.value);
    } catch (error) {
      [outcome, failed] = [error, true];
      stack.pop();
    }
  }
  if (failed) throw outcome;
  return outcome as T;
}
