import { GrammarUtils } from 'langium';
import { stackTestPhrases } from '../../formats/phrases';
import type { Fix, Replacement } from '../../formats/problem';
import type { AutomatonNode, Target, Transition } from '../generated/ast';
import { insertion, spanOf, spanOfReference } from '../reporter';
import { locationsOf, registersOf } from './scope';

export const REGISTER_KEYWORDS = { stack: 'counters', counter: 'counter', timed: 'clocks' } as const;

function firstLine(node: AutomatonNode, line: string): Replacement {
  return insertion(GrammarUtils.findNodeForKeyword(node.$cstNode, '{')?.end ?? 0, `\n  ${line}`);
}

export function declareLocation(node: AutomatonNode, name: string): Fix[] {
  const last = locationsOf(node).at(-1);
  const edit = last ? insertion(spanOf(last).end, `, ${name}`) : firstLine(node, `locations ${name}`);
  return [{ title: `Declare the location \`${name}\``, edits: [edit] }];
}

/** A new stack counter goes to the bottom, where it obliges no guard to test it. */
export function declareRegister(node: AutomatonNode, name: string): Fix[] {
  const registers = registersOf(node);
  const title = `Declare the ${node.kind === 'timed' ? 'clock' : 'counter'} \`${name}\``;
  if (registers.length === 0)
    return [
      {
        title,
        edits: [firstLine(node, `${REGISTER_KEYWORDS[node.kind]} ${name}${node.kind === 'counter' ? ' <= 100' : ''}`)],
      },
    ];
  if (node.kind === 'counter') return [];
  const edit =
    node.kind === 'stack'
      ? insertion(spanOf(registers[0]).start, `${name}, `)
      : insertion(spanOf(registers[registers.length - 1]).end, `, ${name}`);
  return [{ title, edits: [edit] }];
}

export function declareInitial(node: AutomatonNode): Fix[] {
  const [first] = locationsOf(node);
  return first
    ? [
        {
          title: `Start at \`${first.name}\``,
          edits: [insertion(spanOf(first.$container).end, `\n  initial ${first.name}`)],
        },
      ]
    : [];
}

export function addZeroTests(owner: Transition | Target, missing: readonly number[], names: readonly string[]): Fix[] {
  const tests = stackTestPhrases(
    missing.map((register) => ({ register, comparison: '==', value: 0n })),
    names,
  ).join(' && ');
  const last = owner.tests.at(-1);
  const edit = last
    ? insertion(spanOf(last).end, ` && ${tests}`)
    : insertion(spanOfReference(owner.$type === 'Target' ? owner.location : owner.to).end, ` when ${tests}`);
  return [{ title: `Add the missing test${missing.length > 1 ? 's' : ''}: ${tests}`, edits: [edit] }];
}
