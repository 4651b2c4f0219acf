// What finding and running a module looked at. A module that is kept must look at it all again in each load: to learn
// whether it is still good, and so that the load records it among its inputs.

import type { Content, Kind } from '../inputs/disk.js';
import { type Inputs, kindOf, readContent, realPathOf } from '../inputs/record.js';

export interface Trace {
  readonly looks: Map<string, { look: (inputs: Inputs) => unknown; answer: unknown }>;
  /** The traces of the modules that it uses, by their paths. */
  readonly beneath: Map<string, Trace>;
  importsOwnFile?: boolean;
}

/** The disk, as one module sees it. */
export interface View {
  kind(file: string): Kind;
  real(file: string): string;
  content(file: string): Content;
}

export function createTrace(): Trace {
  return { looks: new Map(), beneath: new Map() };
}

export function viewOf(inputs: Inputs, { looks }: Trace): View {
  const noted =
    <T>(what: string, ask: (inputs: Inputs, file: string) => T) =>
    (file: string): T => {
      const answer = ask(inputs, file);
      looks.set(`${what} ${file}`, { look: askAgain(ask, file), answer });
      return answer;
    };
  return { kind: noted('kind', kindOf), real: noted('real', realPathOf), content: noted('content', readContent) };
}

/** Apart from `viewOf`, so that a trace does not keep the inputs of an old finder alive. */
function askAgain(ask: (inputs: Inputs, file: string) => unknown, file: string): (inputs: Inputs) => unknown {
  return (inputs) => ask(inputs, file);
}

export function stillHolds(trace: Trace, inputs: Inputs): boolean {
  const traces = new Set([trace]);
  for (const { looks, beneath } of traces) {
    for (const { look, answer } of looks.values()) if (!answersAs(() => look(inputs), answer)) return false;
    for (const inner of beneath.values()) traces.add(inner);
  }
  return true;
}

function answersAs(look: () => unknown, answer: unknown): boolean {
  try {
    const now = look();
    return now === answer || (typeof now === 'object' && (now as Content).bytes.equals((answer as Content).bytes));
  } catch {
    // Running the module again reports it.
    return false;
  }
}
