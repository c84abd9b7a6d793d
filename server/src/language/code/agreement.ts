import { AstUtils, type AstNode } from 'langium';
import type { Fix, Replacement } from '../../formats/problem';
import { isDefinition, isFieldList, isInitialItem, type Declarator, type TypeSpec } from '../generated/ast';
import { insertion, spanOf, spanOfProperty, spanOfReference, type Where } from '../reporter';
import { perNode, referencesByName } from '../scope';
import type { ChannelType, Type } from './types';
import type { Frame } from './values';

/** Warnings for types that UPPAAL keeps apart, and that have a plain meaning all the same. */

interface Disagreement {
  readonly message: string;
  fix(): Fix | undefined;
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
    fix: () => ({
      title: 'Declare the scalars as integers',
      edits: [a, b].flatMap((spec) => (spec ? asIntegers(spec) : [])),
    }),
  };
}

const kindOf = ({ urgent, broadcast }: ChannelType): string =>
  `${urgent ? 'urgent ' : ''}${broadcast ? 'broadcast ' : ''}chan`;

const fieldsIn = ({ fields }: TypeSpec): Declarator[] => fields.flatMap(({ declarators }) => declarators);

/** The fields that lists in braces give by name. Those names are no references. */
const designatedIn = perNode(
  (root: AstNode) =>
    new Set(
      AstUtils.streamAst(root)
        .filter(isInitialItem)
        .map(({ field }) => field),
    ),
);

/** The uses follow each field, so that the model means what it did. */
function renamingFields(renamed: TypeSpec, like: TypeSpec): Fix | undefined {
  const [root, names] = [AstUtils.findRootNode(renamed), fieldsIn(like).map(({ name }) => name)];
  if (fieldsIn(renamed).some(({ name }) => designatedIn(root).has(name))) return undefined;
  const edits = fieldsIn(renamed).flatMap((field, at) => {
    if (field.name === names[at]) return [];
    const uses = (referencesByName(root).get(field.name) ?? []).filter(({ ref }) => ref === field);
    return [spanOfProperty(field, 'name'), ...uses.map(spanOfReference)].map((span) => ({ ...span, text: names[at] }));
  });
  return { title: 'Rename the fields of the later struct after those of the earlier', edits };
}

function ofFields(a: TypeSpec, b: TypeSpec): Disagreement {
  const [earlier, later] = [a, b].sort((one, other) => spanOf(one).start - spanOf(other).start);
  return {
    message: 'UPPAAL does not mix structs whose fields have other names. Twoclock matches the fields by position.',
    fix: () => renamingFields(later, earlier),
  };
}

/** In `chan c, d;` a change of the type would change both. */
function redeclaring({ spec }: ChannelType, kind: string): Fix | undefined {
  const { $container: owner } = spec as AstNode;
  if ((isDefinition(owner) || isFieldList(owner)) && owner.declarators.length > 1) return undefined;
  return { title: `Declare both as \`${kind}\``, edits: [{ ...spanOf(spec), text: kind }] };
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
    fix: () => redeclaring(b, kindOf(a)),
  };
}

/** Queries name the members of a scalar set by their numbers, as runs do. */
function warn(found: Disagreement | undefined, { unit, context }: Frame, where: Where): void {
  if (found && context.kind !== 'query' && unit.wouldWarn(where))
    unit.warn(where, found.message, [found.fix() ?? []].flat());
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
