import type { Scope } from 'langium';
import { CompletionItemKind, InsertTextFormat, type CompletionItem, type Position } from 'vscode-languageserver';
import type { TcaFile, TckFile } from '../language/generated/ast';
import { spanOf } from '../language/reporter';
import type { Named } from '../language/scope';
import { expectedAfter } from '../language/services';
import type { SourceFile } from '../language/source';
import { REGISTER_KEYWORDS } from '../language/tca/fixes';
import { constantsOf, scopesOf } from '../language/tca/scope';
import { fileScopes } from '../language/tck/scope';
import type { Snapshot } from './snapshot';

const SNIPPETS: Readonly<Record<string, readonly string[]>> = {
  const: ['const ${1:Name} = ${2:10}'],
  formula: [
    'formula ${1:Name} {',
    '\tforall ${2:x}',
    '\texists ${3:y}',
    '\tclause $2 | !$3',
    '\tclause !$2 | $3$0',
    '}',
  ],
  game: ['game ${1:Name} {', '\tforall {${2:0}, ${3:1}} exists {${4:0}, ${5:1}}$0', '\ttarget ${6:1}', '}'],
  'stack automaton': [
    'stack automaton ${1:Name} {',
    '\tcounters ${2:low} <= 1, ${3:top} <= 2',
    '\tlocations ${4:p}, ${5:q}, ${6:r}',
    '\tinitial $4',
    '\t$4 -> $5 do $2 += 1, $3 += 2',
    '\t$5 -> $6 when $3 == 2 do reset $3$0',
    '\ttarget $6',
    '}',
  ],
  'counter automaton': [
    'counter automaton ${1:Name} {',
    '\tcounter ${2:c} <= ${3:100}',
    '\tlocations ${4:p}, ${5:q}',
    '\tinitial $4',
    '\t$4 -> $4 do $2 += 7',
    '\t$4 -> $5 when $2 >= 20 do $2 -= 20$0',
    '\ttarget $5 when $2 == 1',
    '}',
  ],
  'timed automaton': [
    'timed automaton ${1:Name} {',
    '\tclocks ${2:x}, ${3:y}',
    '\tlocations ${4:p}, ${5:q}',
    '\tinitial $4',
    '\tinvariant $4: $2 <= 5',
    '\t$4 -> $5 when $2 >= 3 do reset $3$0',
    '\ttarget $5 when $3 == 1',
    '}',
  ],
};

const NAME_KINDS: Readonly<Record<string, [CompletionItemKind, string]>> = {
  Constant: [CompletionItemKind.Constant, 'constant'],
  Location: [CompletionItemKind.EnumMember, 'location'],
  LocationLine: [CompletionItemKind.EnumMember, 'location'],
  Register: [CompletionItemKind.Variable, 'counter or clock'],
  Variable: [CompletionItemKind.Variable, 'variable'],
  ClockLine: [CompletionItemKind.Variable, 'clock'],
  IntLine: [CompletionItemKind.Variable, 'integer'],
  EventLine: [CompletionItemKind.Event, 'event'],
  ProcessLine: [CompletionItemKind.Class, 'process'],
};

const MOST_NAMES = 2_000;

interface Context {
  /** Keywords that the grammar allows here, but that belong to another kind of declaration. */
  readonly foreign: readonly string[];
  namesOf(refersTo: string): Named[];
}

const namedIn = (scope: Scope | undefined): Named[] =>
  scope
    ?.getAllElements()
    .map(({ node }) => node as Named)
    .toArray() ?? [];

function tcaContext(root: TcaFile, offset: number, previous: string | undefined): Context {
  const element = root.elements.findLast((own) => spanOf(own).start < offset);
  const kind = element?.$type === 'AutomatonNode' ? element.kind : undefined;
  const foreign = [
    ...Object.values(REGISTER_KEYWORDS).filter((word) => kind && word !== REGISTER_KEYWORDS[kind]),
    ...(kind === 'timed' ? [] : ['invariant']),
    ...(kind === 'counter' ? ['reset'] : []),
  ];
  // A test begins with a counter or clock; elsewhere in an expression only constants make sense.
  const wantsRegister = previous === 'when' || previous === '&&' || previous === ':' || previous === '..';
  const namesOf = (refersTo: string): Named[] => {
    if (refersTo === 'Value' && !wantsRegister && !['<', '<='].includes(previous ?? '')) return constantsOf(root);
    return namedIn(element && scopesOf(element)[refersTo]);
  };
  return { foreign, namesOf };
}

function tckContext(root: TckFile, line: string): Context {
  const scopes = fileScopes(root);
  const namesOf = (refersTo: string): Named[] => {
    const scope =
      refersTo === 'LocationLine' ? scopes.locations.get(line.split(':')[1]?.trim()) : scopes[refersTo as 'EventLine'];
    return namedIn(scope);
  };
  return {
    foreign: /^\s*edge/.test(line) ? ['invariant', 'labels'] : /^\s*location/.test(line) ? ['provided', 'do'] : [],
    namesOf,
  };
}

function isInComment({ syntax }: SourceFile, offset: number): boolean {
  const token = syntax?.tokens.findLast(({ startOffset }) => startOffset < offset);
  if (token?.type !== 'COMMENT' && token?.type !== 'REMARK') return false;
  return offset < token.startOffset + token.image.length + (token.image.startsWith('/*') ? 0 : 1);
}

/** Offers what the grammar allows at the cursor: its keywords, and the names of the kind that it refers to. */
export function completions(snapshot: Snapshot, position: Position): CompletionItem[] {
  const { file } = snapshot;
  const { language, text, syntax } = file;
  const offset = snapshot.offsetAt(position);
  if (language === 'qdimacs' || !syntax || isInComment(file, offset)) return [];
  const line = text.slice(offset - position.character, offset);
  const start = offset - (/[\p{L}\p{M}\p{N}_']*$/u.exec(line.slice(-200))?.[0].length ?? 0);
  const { next, tokens } = expectedAfter(language, text.slice(0, start));
  const isTopLevel = next.some(({ type }) => type === 'const');
  const { foreign, namesOf } =
    language === 'twoclock'
      ? tcaContext(syntax.root as TcaFile, start, tokens.at(-1)?.type)
      : tckContext(syntax.root as TckFile, line);
  const range = snapshot.range({ start, end: offset });
  const item = (label: string, kind: CompletionItemKind, rank: number, newText = label): CompletionItem => ({
    label,
    kind,
    sortText: `${rank}${label}`,
    textEdit: { range, newText },
  });

  const names = [...new Set(next.flatMap(({ refersTo }) => refersTo ?? []))]
    .flatMap(namesOf)
    .slice(0, MOST_NAMES)
    .map(({ name, $type }) => {
      const [kind, detail] = NAME_KINDS[$type] ?? [CompletionItemKind.Class, 'declaration'];
      return { ...item(name, kind, 0), detail };
    });
  if (isTopLevel) {
    const snippets = Object.entries(SNIPPETS).map(([label, body]) =>
      item(label, CompletionItemKind.Snippet, 1, body.join('\n')),
    );
    return snippets.map((snippet) => ({ ...snippet, insertTextFormat: InsertTextFormat.Snippet }));
  }
  const flags =
    next.some(({ type }) => type === 'labels') && foreign.includes('do') ? ['initial', 'committed', 'urgent'] : [];
  const keywords = [...new Set([...next.map(({ type }) => type), ...flags])].filter(
    (word) => /^[a-z]+$/.test(word) && !foreign.includes(word),
  );
  return [...names, ...keywords.map((word) => item(word, CompletionItemKind.Keyword, 1))];
}
