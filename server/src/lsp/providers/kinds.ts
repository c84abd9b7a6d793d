import type { AstNode, AstNodeDescription } from 'langium';
import type { NodeKindProvider } from 'langium/lsp';
import { CompletionItemKind, SymbolKind } from 'vscode-languageserver';
import { isUntyped } from '../../language/code/declared-types';
import { isCodeBlock, isDeclarator, type Declarator } from '../../language/generated/ast';

/** How each kind of name is shown: in the outline, in completion, and as a semantic token. */
const LOOKS = {
  constant: [SymbolKind.Constant, CompletionItemKind.Constant, 'enumMember'],
  location: [SymbolKind.EnumMember, CompletionItemKind.EnumMember, 'type'],
  variable: [SymbolKind.Variable, CompletionItemKind.Variable, 'variable'],
  local: [SymbolKind.Variable, CompletionItemKind.Variable, 'parameter'],
  event: [SymbolKind.Event, CompletionItemKind.Event, 'event'],
  function: [SymbolKind.Function, CompletionItemKind.Function, 'function'],
  type: [SymbolKind.Struct, CompletionItemKind.Struct, 'class'],
  field: [SymbolKind.Field, CompletionItemKind.Field, 'property'],
  unit: [SymbolKind.Class, CompletionItemKind.Class, 'class'],
} as const;

type Look = keyof typeof LOOKS;

const KINDS: Readonly<Record<string, readonly [noun: string, look: Look]>> = {
  Constant: ['constant', 'constant'],
  Location: ['location', 'location'],
  Register: ['counter or clock', 'variable'],
  Variable: ['variable', 'variable'],
  LocationLine: ['location', 'location'],
  ClockLine: ['clock', 'variable'],
  IntLine: ['integer', 'variable'],
  Local: ['local', 'local'],
  EventLine: ['event', 'event'],
  ProcessLine: ['process', 'unit'],
  Template: ['template', 'unit'],
  Instantiation: ['process', 'unit'],
  StateNode: ['location', 'location'],
  FunctionNode: ['function', 'function'],
  ExternalFunction: ['function', 'function'],
  Parameter: ['parameter', 'local'],
  Binder: ['bound variable', 'local'],
  BuiltIn: ['name', 'variable'],
};

function kindOfDeclarator({ $container: owner }: Declarator): (typeof KINDS)[string] {
  const { type } = owner;
  if (owner.$type === 'FieldList') return ['field', 'field'];
  if (owner.isType) return ['type', 'type'];
  if (isCodeBlock(owner.$container)) return ['local', 'local'];
  if (isUntyped(type) || type.qualifiers.includes('const')) return ['constant', 'constant'];
  return type.base === 'chan' ? ['channel', 'event'] : [type.base === 'clock' ? 'clock' : 'variable', 'variable'];
}

export function kindOf(node: AstNode): { noun: string; look: Look; tokenType: string } {
  const [noun, look] = isDeclarator(node) ? kindOfDeclarator(node) : (KINDS[node.$type] ?? ['declaration', 'unit']);
  return { noun, look, tokenType: LOOKS[look][2] };
}

const looksOf = (node: AstNode | AstNodeDescription): (typeof LOOKS)[Look] =>
  LOOKS[kindOf('$type' in node ? node : (node.node as AstNode)).look];

export const NODE_KINDS: NodeKindProvider = {
  getSymbolKind: (node) => looksOf(node)[0],
  getCompletionItemKind: (node) => looksOf(node)[1],
};
