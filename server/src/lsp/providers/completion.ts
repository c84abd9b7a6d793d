import { isNamed, type AstNode, type LangiumDocument, type Scope } from 'langium';
import type { CompletionProvider } from 'langium/lsp';
import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
} from 'vscode-languageserver';
import type { Named } from '../../language/scope';
import { spanOfToken, type Token } from '../../language/syntax/dialect';
import type { CheckingLexer } from '../../language/syntax/lexer';
import { addedTo, type EditingServices } from '../services';
import { NODE_KINDS, kindOf } from './kinds';

/** The place at which a word is being typed. */
export interface Cursor<Root extends AstNode> {
  readonly root: Root;
  readonly text: string;
  /** Where the word begins. */
  readonly offset: number;
  /** The line up to the cursor. */
  readonly line: string;
  /** The tokens before the word. */
  readonly tokens: readonly Token[];
  /** The keywords that the grammar allows here. */
  readonly keywords: readonly string[];
  /** The kinds of thing that a name here may refer to. */
  readonly referred: readonly string[];
}

export interface Proposals {
  readonly names?: readonly Named[];
  readonly keywords?: readonly string[];
  /** The lines of each, by its label. */
  readonly snippets?: Readonly<Record<string, readonly string[]>>;
}

const MOST_NAMES = 2_000;

/** The reply is the bare array that the protocol also allows, and that clients of this server have always had. */
const asList = (items: CompletionItem[]): CompletionList => items as unknown as CompletionList;

export const namedIn = (scope: Scope | undefined): Named[] =>
  scope
    ?.getAllElements()
    .map(({ node }) => node as Named)
    .filter(isNamed)
    .toArray() ?? [];

/** A snippet with each placeholder, and each copy of one, replaced by its default. */
function plainText(snippet: string): string {
  const defaults = new Map(Array.from(snippet.matchAll(/\$\{(\d):([^}]*)\}/g), ([, number, text]) => [number, text]));
  return snippet.replace(
    /\$\{(\d):[^}]*\}|\$(\d)/g,
    (_, first?: string, again?: string) => defaults.get(first ?? again ?? '') ?? '',
  );
}

/** Asks the recogniser what may come next, which it can tell in a broken text too. The language picks from that. */
export class Completions<Root extends AstNode> implements CompletionProvider {
  readonly completionOptions: { triggerCharacters: string[] };

  constructor(
    private readonly services: EditingServices,
    private readonly propose: (cursor: Cursor<Root>) => Proposals,
    triggers: readonly string[] = [],
  ) {
    this.completionOptions = { triggerCharacters: [':', '@', ...triggers] };
  }

  getCompletion(document: LangiumDocument, { position }: CompletionParams): CompletionList {
    const { Snapshots, Client } = addedTo(this.services);
    const snapshot = Snapshots.of(document);
    const { text, syntax } = snapshot.file;
    const end = snapshot.offsetAt(position);
    if (!syntax || this.isInComment(syntax.tokens, end)) return asList([]);
    const line = text.slice(snapshot.offsetAt({ line: position.line, character: 0 }), end);
    const offset = end - (/[\p{L}\p{M}\p{N}_']*$/u.exec(line.slice(-200))?.[0].length ?? 0);
    const { next, tokens } = (this.services.parser.Lexer as CheckingLexer).tokenize(text.slice(0, offset)).report;
    const {
      names = [],
      keywords = [],
      snippets = {},
    } = this.propose({
      ...{ root: syntax.root as Root, text, offset, line, tokens },
      keywords: [...new Set(next.map(({ type }) => type))].filter((word) => /^[a-z]+$/.test(word)),
      referred: [...new Set(next.flatMap(({ refersTo }) => refersTo ?? []))],
    });

    const range = snapshot.range({ start: offset, end });
    const item = (label: string, kind: CompletionItemKind, rank: number, newText = label): CompletionItem => ({
      label,
      kind,
      sortText: `${rank}${label}`,
      textEdit: { range, newText },
    });
    const takesSnippets = Client.capabilities.textDocument?.completion?.completionItem?.snippetSupport;
    const snippet = (label: string, body: string): CompletionItem =>
      takesSnippets
        ? { ...item(label, CompletionItemKind.Snippet, 1, body), insertTextFormat: InsertTextFormat.Snippet }
        : item(label, CompletionItemKind.Snippet, 1, plainText(body));
    return asList([
      ...names
        .slice(0, MOST_NAMES)
        .map((node) => ({ ...item(node.name, NODE_KINDS.getCompletionItemKind(node), 0), detail: kindOf(node).noun })),
      ...keywords.map((word) => item(word, CompletionItemKind.Keyword, 1)),
      ...Object.entries(snippets).map(([label, lines]) => snippet(label, lines.join('\n'))),
    ]);
  }

  private isInComment(tokens: readonly Token[], offset: number): boolean {
    const token = tokens.findLast(({ startOffset }) => startOffset < offset);
    if (token?.type !== this.services.reading.Dialect.commentTerminal) return false;
    return offset < spanOfToken(token).end + (token.image.startsWith('/*') ? 0 : 1);
  }
}
