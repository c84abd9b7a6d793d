import type { Fix, Replacement } from '../../formats/problem';
import type { TypeSpec } from '../generated/ast';
import { insertion, spanOf, spanOfProperty, type Where } from '../reporter';
import type { ChannelType, Type } from './types';
import type { Frame } from './values';

/** Warnings for types that UPPAAL keeps apart, and that have a plain meaning all the same. */

interface Disagreement {
  readonly message: string;
  readonly fix: Fix;
}

function asIntegers(spec: TypeSpec): Replacement[] {
  if (!spec.size) return [];
  const { start, end } = spanOf(spec.size);
  const [open, close] = spec.size.operators.length > 0 ? '()' : ['', ''];
  return [
    { ...spanOfProperty(spec, 'base'), text: 'int' },
    insertion(start, `0, ${open}`),
    insertion(end, `${close} - 1`),
  ];
}

function ofScalarSets(a: TypeSpec | undefined, b: TypeSpec | undefined): Disagreement | undefined {
  if (a === b) return undefined;
  return {
    message: `UPPAAL does not mix ${a && b ? 'two sets of scalars' : 'scalars with integers'}. Twoclock counts scalars from 0.`,
    fix: { title: 'Declare the scalars as integers', edits: [a, b].flatMap((spec) => (spec ? asIntegers(spec) : [])) },
  };
}

const kindOf = ({ urgent, broadcast }: ChannelType): string =>
  `${urgent ? 'urgent ' : ''}${broadcast ? 'broadcast ' : ''}chan`;

/** The later declaration is changed, since the earlier one cannot name a type that comes after it. */
function ofFields(a: TypeSpec, b: TypeSpec): Disagreement {
  const [earlier, later] = [a, b].sort((one, other) => spanOf(one).start - spanOf(other).start);
  const [from, to] = [earlier, later].map((spec) => ({ ...spanOf(spec), start: spanOfProperty(spec, 'base').start }));
  const text = earlier.$cstNode?.root.fullText.slice(from.start, from.end) ?? '';
  return {
    message: 'UPPAAL does not mix structs whose fields have other names. Twoclock matches the fields by position.',
    fix: { title: 'Give the later struct the fields of the earlier one', edits: [{ ...to, text }] },
  };
}

const scalarSetOf = (type: Type): TypeSpec | undefined => (type.kind === 'int' ? type.scalarSet : undefined);

/** For two types of the same shape. */
function disagreementOf(a: Type, b: Type): Disagreement | undefined {
  if (a === b || a.kind === 'invalid' || b.kind === 'invalid') return undefined;
  if (a.kind === 'array' && b.kind === 'array')
    return ofScalarSets(a.scalarSet, b.scalarSet) ?? disagreementOf(a.element, b.element);
  if (a.kind === 'struct' && b.kind === 'struct') {
    if (a.fields.some(({ name }, field) => name !== b.fields[field].name)) return ofFields(a.spec, b.spec);
    return a.fields.map(({ type }, field) => disagreementOf(type, b.fields[field].type)).find(Boolean);
  }
  if (a.kind !== 'chan' || b.kind !== 'chan') return ofScalarSets(scalarSetOf(a), scalarSetOf(b));
  if (kindOf(a) === kindOf(b)) return undefined;
  return {
    message: `UPPAAL does not mix \`${kindOf(a)}\` with \`${kindOf(b)}\`. Twoclock takes both for \`${kindOf(a)}\` here.`,
    fix: { title: `Declare both as \`${kindOf(a)}\``, edits: [{ ...spanOf(b.spec), text: kindOf(a) }] },
  };
}

/** Queries name the members of a scalar set by their numbers, as runs do. */
function warn(found: Disagreement | undefined, { unit, context }: Frame, where: Where): void {
  if (found && context.kind !== 'query') unit.warn(where, found.message, [found.fix]);
}

/** The value of one type is taken for the other. Of channels, the first type is the one that counts. */
export const checkAgreement = (a: Type, b: Type, frame: Frame, where: Where): void =>
  warn(disagreementOf(a, b), frame, where);

export const checkIndex = (array: Extract<Type, { kind: 'array' }>, index: Type, frame: Frame, where: Where): void =>
  warn(ofScalarSets(array.scalarSet, scalarSetOf(index)), frame, where);

/** How much an edge may do with a channel. UPPAAL takes an argument that allows all that its parameter does. */
const freedomOf = ({ urgent, broadcast }: ChannelType): number => (urgent ? 0 : broadcast ? 1 : 2);

export function checkArgument(parameter: Type, given: Type, frame: Frame, where: Where): void {
  if (parameter.kind === 'chan' && given.kind === 'chan' && freedomOf(given) >= freedomOf(parameter)) return;
  checkAgreement(given, parameter, frame, where);
}
