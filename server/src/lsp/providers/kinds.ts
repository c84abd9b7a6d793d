import type { AstNode, AstNodeDescription } from 'langium';
import type { NodeKindProvider } from 'langium/lsp';
import { CompletionItemKind, SymbolKind } from 'vscode-languageserver';

/** How each kind of name is shown: in the outline, in completion, and as a semantic token. */
const LOOKS = {
  constant: [SymbolKind.Constant, CompletionItemKind.Constant, 'enumMember'],
  location: [SymbolKind.EnumMember, CompletionItemKind.EnumMember, 'type'],
  variable: [SymbolKind.Variable, CompletionItemKind.Variable, 'variable'],
  local: [SymbolKind.Variable, CompletionItemKind.Variable, 'parameter'],
  event: [SymbolKind.Event, CompletionItemKind.Event, 'event'],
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
};

export function kindOf(node: AstNode): { noun: string; look: Look; tokenType: string } {
  const [noun, look] = KINDS[node.$type] ?? ['declaration', 'unit'];
  return { noun, look, tokenType: LOOKS[look][2] };
}

const looksOf = (node: AstNode | AstNodeDescription): (typeof LOOKS)[Look] =>
  LOOKS[kindOf('$type' in node ? node : (node.node as AstNode)).look];

export const NODE_KINDS: NodeKindProvider = {
  getSymbolKind: (node) => looksOf(node)[0],
  getCompletionItemKind: (node) => looksOf(node)[1],
};
