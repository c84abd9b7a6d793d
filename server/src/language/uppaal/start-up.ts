import { quoted, type Problem, type Span } from '../../formats/problem';
import { EvaluationFault } from '../../semantics/network/operators';
import type { DefinedFunction } from '../code/functions';
import { effectOf } from '../code/operators';
import { writesOf } from '../code/effects';
import { Frame } from '../code/values';
import type { Term } from '../../model/program';
import { isUppaalFile } from '../generated/ast';
import { spanOfProperty } from '../reporter';

/** The functions that UPPAAL calls by itself. These two it calls before a search, in this order. */
const START_UP = ['__ON_CONSTRUCT__', '__ON_BEGIN__'];
const AROUND_MOVES = ['before_update', 'after_update'];

const isGlobal = ({ node }: DefinedFunction): boolean => isUppaalFile(node.$container.$container);

function callOf(defined: DefinedFunction, globals: Frame): Term {
  const frame = new Frame(globals.unit, { kind: 'update', noun: '' });
  return effectOf(defined.call([], frame, defined.node), frame, defined.node);
}

/** Gives the variables the values that the start-up functions leave in them. The result is the faults that those meet. */
export function runStartUp(functions: readonly DefinedFunction[], globals: Frame): Problem[] {
  const { unit } = globals;
  const { routines, locals } = unit.library;
  const named = (name: string): DefinedFunction[] =>
    functions.filter(({ node }) => node.name === name && node.parameters.length === 0);
  const nameOf = ({ node }: DefinedFunction): Span => spanOfProperty(node, 'name');
  const changesState = (call: Term): boolean => writesOf([call], unit.library).some(({ store }) => store !== 'locals');
  const [routineCount, localCount] = [routines.length, locals.length];

  for (const defined of AROUND_MOVES.flatMap(named))
    if (isGlobal(defined) && !defined.isUsed && changesState(callOf(defined, globals)))
      unit.refuse(nameOf(defined), '`before_update` or `after_update`');
  const faults = START_UP.flatMap(named).flatMap((defined): Problem[] => {
    const call = callOf(defined, globals);
    if (!isGlobal(defined))
      return changesState(call) ? (unit.refuse(nameOf(defined), 'a start-up function in a template') ?? []) : [];
    const updates = unit.runAtStart(call);
    if (!(updates instanceof EvaluationFault)) {
      if (updates.some(({ value }) => value !== 0n)) unit.refuse(nameOf(defined), 'a clock with a first value');
      return [];
    }
    unit.unsupported ??= `the model faults before it starts: ${updates.message}`;
    const span = unit.sites[updates.site ?? -1] ?? nameOf(defined);
    return [{ code: 'model-fault', ...span, message: `In ${quoted(defined.node.name)}, ${updates.message}.` }];
  });
  // No move calls what was lowered here.
  [routines.length, locals.length] = [routineCount, localCount];
  return faults;
}
