// Perl's constant arithmetic and concatenation. Integers are exact to 64 bits there, so here they are bigints.

export type Scalar = string | number | bigint | null;

const INTEGER_LIMIT = 2n ** 64n;

/** The result, or undefined where Perl would die or warn: on text that is no number, or division by zero. */
export function calculate(left: Scalar, operator: string, right: Scalar): Scalar | undefined {
  if (operator === '.') return left === null || right === null ? undefined : toText(left) + toText(right);
  const [a, b] = [toNumber(left), toNumber(right)];
  if (a === undefined || b === undefined) return undefined;
  const result = approximate(Number(a), operator, Number(b));
  if (!Number.isFinite(result)) return undefined;
  if (typeof a === 'number' || typeof b === 'number' || Math.abs(result) >= INTEGER_LIMIT) return result;
  return exact(a, operator, b) ?? result;
}

function approximate(a: number, operator: string, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '/') return a / b;
  if (operator === '**') return a ** b;
  const divisor = Math.trunc(b);
  return ((Math.trunc(a) % divisor) + divisor) % divisor;
}

function exact(a: bigint, operator: string, b: bigint): bigint | undefined {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '/') return a % b === 0n ? a / b : undefined;
  if (operator === '**') return b >= 0n && b <= 64n ? a ** b : undefined;
  return ((a % b) + b) % b;
}

function toNumber(value: Scalar): number | bigint | undefined {
  if (typeof value !== 'string') return value ?? undefined;
  if (/^[-+]?\d{1,20}$/.test(value)) return BigInt(value);
  return /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(value) ? Number(value) : undefined;
}

/** Perl prints a fraction as C's %.15g does. */
export function toText(value: Scalar): string {
  if (typeof value !== 'number') return String(value ?? '');
  const rounded = Number(value.toPrecision(15));
  if (rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e15)) return String(rounded);
  return rounded.toExponential().replace(/e([-+])(\d)$/, 'e$10$2');
}
