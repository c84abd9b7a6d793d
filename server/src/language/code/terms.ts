import { constant, type Operator, type Statement, type Term } from '../../model/program';
import { constantValue } from '../../semantics/network/operators';

/** Builds terms, and works out at once whatever is constant. */

export const [ZERO, ONE] = [constant(0), constant(1)];

/** A longer one goes on in a new chain, so that adding to it never copies much. */
const LONGEST_CHAIN = 256;
const MAY_FAULT: readonly Operator[] = ['/', '%', '**', '<<', '>>'];

export const fixedValue = (term: Term): bigint | undefined => (term.kind === 'constant' ? term.value : undefined);

/** `site` is asked for only if the operator can fault. */
export function applied(left: Term, operator: Operator, right: Term, site?: () => number | undefined): Term {
  const [first, second] = [fixedValue(left), fixedValue(right)];
  if (first === 0n && operator === '&&') return ZERO;
  if (first !== undefined && first !== 0n && operator === '||') return ONE;
  if (first !== undefined && (operator === ',' || (operator === '+' && first === 0n))) return right;
  if ((second === 0n && operator === '+') || (second === 1n && operator === '*')) return left;
  const value =
    first === undefined ? undefined : constantValue({ kind: 'chain', first: left, rest: [[operator, right]] });
  if (value !== undefined) return constant(value);
  if (MAY_FAULT.includes(operator)) return { kind: 'chain', first: left, rest: [[operator, right]], site: site?.() };
  return left.kind === 'chain' && left.rest.length < LONGEST_CHAIN
    ? { ...left, rest: [...left.rest, [operator, right]] }
    : { kind: 'chain', first: left, rest: [[operator, right]] };
}

export function chosen(condition: Term, then: Term, otherwise: Term): Term {
  const fixed = fixedValue(condition);
  return fixed === undefined ? { kind: 'if', condition, then, otherwise } : fixed === 0n ? otherwise : then;
}

export const asTruth = (term: Term): Term => applied(term, '!=', ZERO);
export const inSequence = (terms: readonly Term[]): Term =>
  terms.reduce((before, term) => applied(before, ',', term), ZERO);
export const evaluating = (term: Term): Statement => ({ kind: 'evaluate', term });
