import { EMPTY_SCOPE, type AstNode, type ReferenceInfo, type Scope, type ScopeProvider } from 'langium';
import { lazily } from '../../util/data';
import { codeScope, type ModelNames } from '../code/scope';
import type {
  AutomatonMember,
  AutomatonNode,
  Constant,
  DeclarationNode,
  FormulaNode,
  Location,
  Register,
  TcaFile,
  Variable,
} from '../generated/ast';
import { perNode, scopeOf } from '../scope';

export const constantsOf = (file: TcaFile): Constant[] =>
  file.elements.filter((element) => element.$type === 'Constant');
export const declarationsOf = (file: TcaFile): DeclarationNode[] =>
  file.elements.filter((element) => element.$type !== 'Constant');

export function membersOf<Type extends AutomatonMember['$type']>(
  node: AutomatonNode,
  type: Type,
): Extract<AutomatonMember, { $type: Type }>[] {
  return node.members.filter((member): member is Extract<typeof member, { $type: Type }> => member.$type === type);
}

export const registersOf = perNode((node: AutomatonNode): Register[] =>
  membersOf(node, 'RegisterList').flatMap((list) => list.registers),
);
export const locationsOf = perNode((node: AutomatonNode): Location[] =>
  membersOf(node, 'LocationList').flatMap((list) => list.locations),
);

export const quantifiedOf = (node: FormulaNode): Variable[] =>
  node.members.flatMap((member) => (member.$type === 'QuantifierBlock' ? member.variables : []));

/** A variable that no quantifier declares gets a node of its own, placed at its first use. */
export const freeVariablesOf = perNode((node: FormulaNode): Variable[] => {
  const known = new Set(quantifiedOf(node).map(({ name }) => name));
  const literals = node.members.flatMap((member) => (member.$type === 'ClauseNode' ? member.literals : []));
  return literals.flatMap(({ variable: { $refText: name, $refNode: $cstNode } }) =>
    known.has(name)
      ? []
      : (known.add(name), [{ $type: 'Variable', name, $cstNode, $container: node } as unknown as Variable]),
  );
});

/** The constant or declaration that holds a node. */
export function elementOf(node: AstNode): Constant | DeclarationNode {
  while (node.$container?.$container) node = node.$container;
  return node as Constant | DeclarationNode;
}

const fileScopes = perNode((file: TcaFile) => ({
  Value: scopeOf(constantsOf(file)),
  DeclarationNode: scopeOf(declarationsOf(file)),
}));

/** For each kind of thing that the grammar refers to, the names visible in an element. A counter hides a constant. */
export const scopesOf = perNode((element: Constant | DeclarationNode): Partial<Record<string, Scope>> => {
  const shared = fileScopes(element.$container);
  if (element.$type === 'FormulaNode')
    return { ...shared, Variable: scopeOf([...quantifiedOf(element), ...freeVariablesOf(element)]) };
  if (element.$type !== 'AutomatonNode') return shared;
  const registers = registersOf(element);
  return {
    ...shared,
    Value: scopeOf(registers, shared.Value),
    Register: scopeOf(registers),
    Location: scopeOf(locationsOf(element)),
  };
});

function referredKind({ container, property }: ReferenceInfo): string {
  if (property === 'source') return 'DeclarationNode';
  return { Operand: 'Value', Action: 'Register', Literal: 'Variable' }[container.$type] ?? 'Location';
}

export const queryNamesOf = perNode((node: AutomatonNode): ModelNames => {
  const members = lazily(() => scopeOf([...locationsOf(node), ...registersOf(node)]));
  return {
    scope: scopeOf([...registersOf(node), node], fileScopes(node.$container).Value),
    membersOf: (owner) => (owner === node ? members() : undefined),
  };
});

const IN_QUERIES = new Set(['Unary', 'Suffix', 'TypeSpec']);

export const TCA_SCOPES: ScopeProvider = {
  getScope(reference) {
    const element = elementOf(reference.container);
    if (element.$type === 'AutomatonNode' && IN_QUERIES.has(reference.container.$type))
      return codeScope(reference, queryNamesOf(element));
    return scopesOf(element)[referredKind(reference)] ?? EMPTY_SCOPE;
  },
};
