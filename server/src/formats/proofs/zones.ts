import { MIRRORED, type Comparison, type Constraint } from '../../model/constraint';
import type { Forgetting } from '../../model/forgetting';
import { PARTS, type Scalarset, type Member } from '../../model/symmetry';
import type { Int } from '../../semantics/semantics';
import { isSafe } from '../../util/arithmetic';
import type { ZoneProof } from '../../check/zones/zone-proof';
import { LARGEST_INDEX, type Field } from '../json-field';

const intJson = (value: Int | null): number | string | null => (typeof value === 'bigint' ? `${value}` : value);

function readInt(field: Field): Int {
  if (Number.isSafeInteger(field.value)) return field.value as number;
  const value = field.signed();
  return isSafe(value) ? Number(value) : value;
}

const testJson = ({ register, minus, comparison, value }: Constraint): object => ({
  clock: register,
  minus,
  comparison,
  value: `${value}`,
});

export const testsJson = (tests: ZoneProof['tests']): object =>
  tests.map((process) => process.map((location) => location.map(testJson)));

export const zonesJson = ({ rows, width, states }: ZoneProof): object => ({
  rows: rows.map((row) => (row.some((entry) => typeof entry === 'bigint') ? row.map(intJson) : row)),
  width,
  states: states.some((value) => typeof value === 'bigint') ? states.map(intJson) : states,
});

export const zoneProofJson = (proof: ZoneProof): object => ({
  kind: proof.kind,
  tests: testsJson(proof.tests),
  families: proof.scalarsets.length > 0 ? proof.scalarsets : undefined,
  forgetting: proof.forgetting,
  ...zonesJson(proof),
});

function readTest(field: Field): Constraint {
  const comparison = field.get('comparison').text();
  if (!Object.hasOwn(MIRRORED, comparison)) field.get('comparison').fail('must be one of <, <=, ==, >= and >');
  return {
    register: field.get('clock').integer(),
    minus: field.optional('minus')?.integer(),
    comparison: comparison as Comparison,
    value: field.get('value').signed(),
  };
}

function readScalarset(field: Field): Scalarset {
  const readMember = (member: Field): Member =>
    ({
      ...Object.fromEntries(PARTS.map((part) => [part, member.get(part).integers()])),
      name: member.optional('name')?.integer(-LARGEST_INDEX),
    }) as Member;
  const holders = field.get('holders');
  return {
    members: field.get('members').list(readMember),
    holders: { integers: holders.get('integers').integers(), locals: holders.get('locals').integers() },
  };
}

const readForgetting = (field: Field): Forgetting => ({
  ignored: field.get('ignored').integers(),
  transient: field.get('transient').integers(),
  needed: field.get('needed').list((process) => process.list((location) => location.integers())),
});

export const readTests = (field: Field): ZoneProof['tests'] =>
  field.list((process) => process.list((location) => location.list(readTest)));

export const readZones = (field: Field): Pick<ZoneProof, 'rows' | 'width' | 'states'> => ({
  rows: field.get('rows').list((row) => row.list((entry) => (entry.value === null ? null : readInt(entry)))),
  width: field.get('width').integer(),
  states: field.get('states').list(readInt),
});

export function readZoneProof(field: Field): ZoneProof {
  const scalarsets = field.optional('families')?.list(readScalarset) ?? [];
  const forgetting = field.optional('forgetting');
  return {
    kind: 'zones',
    tests: readTests(field.get('tests')),
    scalarsets,
    ...(forgetting && { forgetting: readForgetting(forgetting) }),
    ...readZones(field),
  };
}
