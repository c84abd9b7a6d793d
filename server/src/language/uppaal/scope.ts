import {
  AstUtils,
  EMPTY_SCOPE,
  MapScope,
  type AstNode,
  type ReferenceInfo,
  type Scope,
  type ScopeProvider,
} from 'langium';
import { NameSupply } from '../../model/names';
import { groupedBy } from '../../util/data';
import { BUILT_INS } from '../code/built-ins';
import { signOf } from '../code/scanner';
import { codeScope, namesDeclaredIn, namesDefinedBy, scopeBefore, typeSpecOf, type ModelNames } from '../code/scope';
import {
  isDeclarator,
  isExpr,
  isFunctionNode,
  isInfix,
  isInstantiation,
  isLabel,
  isQueryNode,
  isStateList,
  isStateNode,
  isSuffix,
  isTemplate,
  isTypeSpec,
  isUnary,
  type Expr,
  type StateNode,
  type Template,
  type Unary,
  type UppaalFile,
} from '../generated/ast';
import { spanOf } from '../reporter';
import { describedAs, perNode, scopeOf, type Named } from '../scope';

export const namedOnly = <Node extends { name?: string }>(nodes: readonly Node[]): (Node & { name: string })[] =>
  nodes.filter((node): node is Node & { name: string } => node.name !== undefined);

/** With the branchpoints. */
export const statesOf = perNode((template: Template): StateNode[] =>
  template.members.flatMap((member) =>
    member.$type === 'StateList' ? member.states : member.$type === 'StateNode' ? member : [],
  ),
);

export const isBranchpoint = ({ keyword, $container }: StateNode): boolean =>
  keyword === '<branchpoint>' || (isStateList($container) && $container.keyword === 'branchpoint');

/** The locations, and then the branchpoints. One with no name has one made from its id, such as `_id5`. */
export const locationNamesOf = perNode((template: Template): ReadonlyMap<StateNode, string> => {
  const states = statesOf(template);
  const names = new NameSupply(namedOnly(states).map(({ name }) => name));
  const ordered = [...states.filter((node) => !isBranchpoint(node)), ...states.filter(isBranchpoint)];
  return new Map(ordered.map((node) => [node, node.name ?? names.fresh((node.id ?? '').replace(/\W/g, '_'))]));
});

export function globalNamesOf({ members }: UppaalFile): Named[] {
  return members.flatMap((member): Named[] => {
    if (member.$type === 'Definition') return namesDefinedBy(member);
    if (member.$type === 'Imports') return member.functions;
    return isTemplate(member) || isInstantiation(member) ? namedOnly([member]) : [];
  });
}

const BUILT_IN_SCOPE = scopeOf(BUILT_INS);
const globalsByName = perNode((file: UppaalFile) => groupedBy(globalNamesOf(file), ({ name }) => name));
export const stateScopeOf = perNode((template: Template) => scopeOf(namedOnly(statesOf(template))));
const memberScopeOf = perNode((template: Template) => {
  const unnamed = [...locationNamesOf(template)].filter(([node]) => node.name === undefined && !isBranchpoint(node));
  return scopeOf(
    [...namedOnly(statesOf(template)), ...namesDeclaredIn(template)],
    new MapScope(unnamed.map(([node, name]) => describedAs(name, node))),
  );
});

/** The template that an instantiation comes down to. Each names only earlier ones, so this ends. */
export function templateOf(node: AstNode | undefined): Template | undefined {
  while (isInstantiation(node)) node = node.template.ref;
  return isTemplate(node) ? node : undefined;
}

/** What code at an offset can name. A query can name all, as if it stood at the end. */
export function modelNamesAt(file: UppaalFile, offset = Infinity): ModelNames {
  return {
    scope: scopeBefore(offset, globalsByName(file), BUILT_IN_SCOPE),
    membersOf: (owner) => {
      const template = templateOf(owner);
      return template && memberScopeOf(template);
    },
  };
}

/** UPPAAL knows a location on every edge, and in the invariants of the later locations. */
export function isKnownAt(location: AstNode, use: AstNode): boolean {
  const owner = AstUtils.getContainerOfType(use, isLabel)?.$container;
  return isStateNode(owner) ? spanOf(location).start < spanOf(owner).start : owner !== undefined;
}

/** Whether a name is read as a whole value, which is all that can be done with a location. */
function isOnlyRead(use: Unary): boolean {
  const { $container: parent, $containerIndex: index = 0, prefixes, suffixes } = use;
  if (!isExpr(parent) || suffixes.length > 0 || AstUtils.hasContainerOfType(use, isTypeSpec)) return false;
  const isAssigned = /^(<<|>>|[-+*/%&|^])?=$/.test(signOf(parent.operators.at(index)?.symbol ?? ''));
  if (isAssigned || prefixes.some((prefix) => ['++', '--'].includes(prefix))) return false;
  return prefixes.length > 0 || !mayStandFor(parent, index) || isWholeOnlyRead(parent);
}

/** An expression stands for its only operand, and a choice for its last. */
const mayStandFor = ({ operators }: Expr, operand: number): boolean =>
  operand === operators.length && (operators.at(-1)?.symbol ?? '?') === '?';

function isWholeOnlyRead({ $container: parent, $containerIndex: index = 0 }: AstNode): boolean {
  if (isUnary(parent)) return !parent.inner || isOnlyRead(parent);
  if (isInfix(parent)) return isWholeOnlyRead(parent.$container);
  const callee = isSuffix(parent) && parent.isCall ? (parent.$container.target?.ref as AstNode | undefined) : undefined;
  const parameter = isFunctionNode(callee) ? callee.parameters.at(index) : undefined;
  return !parameter?.isReference || (typeSpecOf(parameter)?.qualifiers.includes('const') ?? false);
}

function isOneNumber(declaration: AstNode | undefined): boolean {
  if (!isDeclarator(declaration) || declaration.dimensions.length > 0) return false;
  const { base, alias } = declaration.$container.type;
  return alias ? isOneNumber(alias.ref) : ['int', 'bool', 'const'].includes(base?.trimEnd() ?? '');
}

/** In a label, a location hides a global of its name. Where a location would make no sense, the global is meant. */
function withLocation(names: ModelNames, use: AstNode, name: string): ModelNames {
  const template = AstUtils.getContainerOfType(use, isTemplate);
  const location = template && stateScopeOf(template).getElement(name)?.node;
  if (!isStateNode(location) || isBranchpoint(location) || !isUnary(use) || !isKnownAt(location, use)) return names;
  const global = names.scope.getElement(name)?.node;
  const isMeant = isOnlyRead(use) && (!global || isOneNumber(global));
  return isMeant ? { ...names, scope: new MapScope([describedAs(name, location)], names.scope) } : names;
}

function scopeFor(info: ReferenceInfo): Scope {
  const { container, reference, property } = info;
  if (['from', 'to', 'state', 'states'].includes(property))
    return isTemplate(container.$container) ? stateScopeOf(container.$container) : EMPTY_SCOPE;
  const file = AstUtils.findRootNode(container) as UppaalFile;
  const offset = AstUtils.getContainerOfType(container, isQueryNode) ? Infinity : reference.$refNode?.offset;
  const names = modelNamesAt(file, offset);
  return property === 'template' || property === 'processes'
    ? names.scope
    : codeScope(info, withLocation(names, container, reference.$refText));
}

export const UPPAAL_SCOPES: ScopeProvider = { getScope: scopeFor };
