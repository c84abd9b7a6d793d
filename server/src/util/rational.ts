import { ascending, gcd } from './arithmetic';

/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function rational(numerator: bigint, denominator = 1n): Rational {
  const common = gcd(numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

export function formatRational({ numerator, denominator }: Rational): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** Reads a non-negative `3`, `3/2` or `1.5`. */
export function parseRational(text: string): Rational | undefined {
  const match = /^(\d+)(?:\/(\d+)|\.(\d+))?$/.exec(text.trim());
  if (!match) return undefined;
  const [, whole, below = '1', decimals = ''] = match;
  const denominator = BigInt(below) * 10n ** BigInt(decimals.length);
  return denominator === 0n ? undefined : rational(BigInt(whole + decimals), denominator);
}

export const compareRationals = (a: Rational, b: Rational): number =>
  ascending(a.numerator * b.denominator, b.numerator * a.denominator);
