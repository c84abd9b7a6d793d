import type { ValidationAcceptor } from 'langium';
import { changeTo } from '../../formats/problem';
import { KIND_NAMES } from '../../model/models';
import { LIMITS, grouped } from '../../util/limits';
import { at, checkDistinct, type Checks } from '../checks';
import type { AutomatonNode, FormulaNode, GameNode, Invariant, RegisterList, TcaFile } from '../generated/ast';
import { spanOfProperty } from '../reporter';
import { REGISTER_KEYWORDS } from './fixes';
import { lacks } from './lacks';
import { constantsOf, declarationsOf, locationsOf, membersOf, quantifiedOf, registersOf } from './scope';

function checkTopNames(file: TcaFile, accept: ValidationAcceptor): void {
  checkDistinct(constantsOf(file), 'a constant', accept);
  checkDistinct(declarationsOf(file), 'a declaration', accept);
}

function checkVariableNames(node: FormulaNode, accept: ValidationAcceptor): void {
  checkDistinct(quantifiedOf(node), 'a quantified variable', accept);
}

function checkOneTarget({ members }: GameNode, accept: ValidationAcceptor): void {
  const [, second] = members.filter((member) => member.$type === 'SumTarget');
  if (second) accept('error', 'There is already a target, and a game has only one.', at('duplicate', second));
}

function checkPartNames(node: AutomatonNode, accept: ValidationAcceptor): void {
  checkDistinct(registersOf(node), node.kind === 'timed' ? 'a clock' : 'a counter', accept);
  checkDistinct(locationsOf(node), 'a location', accept);
}

function checkOneInitial(node: AutomatonNode, accept: ValidationAcceptor): void {
  const [, second] = membersOf(node, 'Initial');
  if (second)
    accept('error', 'There is already an initial location, and there can only be one.', at('duplicate', second));
}

function checkOneCounter(node: AutomatonNode, accept: ValidationAcceptor): void {
  const [, second] = registersOf(node);
  if (second && node.kind === 'counter')
    accept('error', lacks('counter', 'one counter', 'any number of bounded integers'), at('syntax', second));
}

function checkClocks(node: AutomatonNode, accept: ValidationAcceptor): void {
  const clocks = node.kind === 'timed' ? registersOf(node) : [];
  for (const { bound } of clocks)
    if (bound) accept('error', 'A clock has no bound. Use an `invariant`.', at('syntax', bound));
  if (clocks.length > LIMITS.clocks)
    accept('error', `The limit is ${grouped(LIMITS.clocks)} clocks.`, at('limit', clocks[LIMITS.clocks]));
}

function checkRegisterKeyword(list: RegisterList, accept: ValidationAcceptor): void {
  const { kind } = list.$container;
  if ((list.keyword === 'clocks') === (kind === 'timed')) return;
  const fix = changeTo(spanOfProperty(list, 'keyword'), REGISTER_KEYWORDS[kind]);
  const message = `A ${KIND_NAMES[kind]} declares \`${REGISTER_KEYWORDS[kind]}\`, not \`${list.keyword}\`.`;
  accept('error', message, at('syntax', list, 'keyword', [fix]));
}

function checkIsTimed(invariant: Invariant, accept: ValidationAcceptor): void {
  if (invariant.$container.kind !== 'timed')
    accept('error', 'Only a timed automaton has invariants.', at('syntax', invariant));
}

export const TCA_CHECKS: Checks = {
  TcaFile: checkTopNames,
  FormulaNode: checkVariableNames,
  GameNode: checkOneTarget,
  AutomatonNode: [checkPartNames, checkOneInitial, checkOneCounter, checkClocks],
  RegisterList: checkRegisterKeyword,
  Invariant: checkIsTimed,
};
