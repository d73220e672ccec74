/** A time as the program wrote it. `at` only places it on the screen. */
export interface Time {
  text: string;
  at: number;
}

type Fraction = [numerator: bigint, denominator: bigint];

function fractionOf(text: string): Fraction | undefined {
  const parts = /^(-?\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?(?:\/(0*[1-9]\d*))?$/i.exec(text);
  if (parts === null) return undefined;
  const [, whole, decimals = "", exponent = "0", divisor = "1"] = parts;
  if (!/\d/.test(whole + decimals)) return undefined;
  const shift = BigInt(Number(exponent) - decimals.length);
  const digits = BigInt(whole + decimals);
  return shift < 0
    ? [digits, BigInt(divisor) * 10n ** -shift]
    : [digits * 10n ** shift, BigInt(divisor)];
}

/** The value of a decimal or a fraction, and NaN for any other text. */
export function numberIn(text: string): number {
  const parts = /^(-?[\d.]+(?:e[+-]?\d+)?)(?:\/(\d+))?$/i.exec(text);
  const value = parts === null ? Number.NaN : Number(parts[1]) / Number(parts[2] ?? 1);
  return Number.isFinite(value) ? value : Number.NaN;
}

export function readTime(typed: string): Time | undefined {
  const text = typed.trim().replace(",", ".");
  const at = numberIn(text);
  return at >= 0 && fractionOf(text) !== undefined ? { text, at } : undefined;
}

/** The sign of a − b. It is exact unless one is irrational and a double cannot tell them apart. */
export function compare(a: Time, b: Time): number {
  if (a.text === b.text) return 0;
  const gap = a.at - b.at;
  if (Math.abs(gap) > 1e-12 * a.at) return Math.sign(gap);
  const [x, y] = [fractionOf(a.text), fractionOf(b.text)];
  return Math.sign(x && y ? Number(x[0] * y[1] - y[0] * x[1]) : gap);
}
