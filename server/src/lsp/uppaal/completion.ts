import { AstUtils, type AstNode, type Scope } from 'langium';
import { BUILT_INS } from '../../language/code/built-ins';
import { membersAfter, scopeWithin, type ModelNames } from '../../language/code/scope';
import { isTemplate, type QueryFile, type UppaalFile } from '../../language/generated/ast';
import { hostsOf } from '../../language/query/module';
import { spanOf } from '../../language/reporter';
import type { Named } from '../../language/scope';
import { END_OF_TEXT, type Token } from '../../language/syntax/dialect';
import { modelNamesAt, stateScopeOf, templateOf } from '../../language/uppaal/scope';
import { holdsCode } from '../../language/uppaal/xml-scanner';
import { xmlTreeOf } from '../../language/uppaal/xml-tree';
import { namedIn, type Cursor, type Proposals } from '../providers/completion';

const QUANTIFIERS = ['E<>', 'A[]', 'E[]', 'A<>', 'sup', 'inf', 'bounds'];
const OPERAND_WORDS = ['true', 'false', 'not', 'forall', 'exists', 'sum'];
const OPERATOR_WORDS = ['and', 'or', 'imply'];
const TYPE_WORDS = [
  'int',
  'bool',
  'clock',
  'chan',
  'const',
  'typedef',
  'struct',
  'void',
  'broadcast',
  'urgent',
  'meta',
];
const ENDS_OPERAND = new Set(['ID', 'NUMBER', ')', ']', 'true', 'false', 'deadlock']);

const TEMPLATE_SNIPPET = [
  'process ${1:Name}() {',
  '\tclock ${2:x};',
  '\tstate ${3:idle}, ${4:busy} { $2 <= 5 };',
  '\tinit $3;',
  '\ttrans',
  '\t\t$3 -> $4 { assign $2 = 0; },',
  '\t\t$4 -> $3 { guard $2 >= 2; };$0',
  '}',
];

/** The code before the cursor. */
const before = (tokens: readonly Token[], offset: number): Token[] =>
  tokens.filter(
    ({ type, image, startOffset }) =>
      type !== 'COMMENT' &&
      !type.startsWith('</') &&
      (startOffset < offset || (startOffset === offset && image === '' && type !== END_OF_TEXT)),
  );

/** The names that UPPAAL predeclares are mostly for doubles, and would crowd out the model's own. */
const PREDECLARED = new Set<Named>(BUILT_INS);
const ownNames = (scope: Scope): Named[] => namedIn(scope).filter((node) => !PREDECLARED.has(node));

/** The declaration that the tokens before `end` name, as in `Train(2).queue[i]`. */
function ownerBefore(tokens: readonly Token[], end: number, scope: Scope, names: ModelNames): AstNode | undefined {
  let at = end - 1;
  for (let depth = 0; at >= 0 && (depth > 0 || tokens[at].type !== 'ID'); at--)
    depth += ')]'.includes(tokens[at].type) ? 1 : '(['.includes(tokens[at].type) ? -1 : 0;
  const within = tokens[at - 1]?.type === '.' ? membersAfter(ownerBefore(tokens, at - 1, scope, names), names) : scope;
  return at < 0 ? undefined : within.getElement(tokens[at].image.trimEnd())?.node;
}

function membersAt(tokens: readonly Token[], scope: Scope, names: ModelNames): Proposals | undefined {
  const recent = tokens.slice(-200);
  return recent.at(-1)?.type === '.'
    ? { names: namedIn(membersAfter(ownerBefore(recent, recent.length - 1, scope, names), names)) }
    : undefined;
}

function isInQuery(tokens: readonly Token[], offset: number): boolean {
  const opener = tokens.findLastIndex(({ type, startOffset }) => type === '<query>' && startOffset <= offset);
  return (
    opener >= 0 &&
    !tokens
      .slice(opener)
      .some(({ type, image, startOffset }) => type === END_OF_TEXT && image !== '' && startOffset < offset)
  );
}

export function proposeInQuery(all: readonly Token[], offset: number, names: ModelNames): Proposals {
  const tokens = before(all, offset);
  const query = tokens
    .slice(tokens.findLastIndex(({ type }) => type === '<query>') + 1)
    .filter(({ type }) => type !== END_OF_TEXT);
  const last = query.at(-1);
  if (last && ENDS_OPERAND.has(last.type)) return { keywords: OPERATOR_WORDS };
  return (
    membersAt(query, names.scope, names) ?? {
      names: ownNames(names.scope),
      keywords: last ? ['deadlock', ...OPERAND_WORDS] : QUANTIFIERS,
    }
  );
}

export function proposeInQueryFile({ root, tokens, offset, line }: Cursor<QueryFile>): Proposals {
  const hosts = hostsOf(root);
  const lineTokens = /^\s*[\p{L}\p{N}_]*$/u.test(line) ? [] : tokens;
  const all = hosts.map(({ names }) => proposeInQuery(lineTokens, offset, names));
  return {
    names: [...new Set(all.flatMap(({ names = [] }) => names))],
    keywords: all.at(0)?.keywords ?? (lineTokens.length > 0 ? [] : QUANTIFIERS),
  };
}

/** The innermost node around an offset. The statement that is being typed may not be in the tree. */
function nodeAround(node: AstNode, offset: number): AstNode {
  const child = AstUtils.streamContents(node).find(
    (candidate) => spanOf(candidate).start < offset && offset < spanOf(candidate).end,
  );
  return child ? nodeAround(child, offset) : node;
}

function proposeInCode({ root, tokens: all, offset }: Cursor<UppaalFile>, keywords: readonly string[]): Proposals {
  const [tokens, names] = [before(all, offset), modelNamesAt(root, offset)];
  const around = nodeAround(root, offset);
  const scope = scopeWithin(around, offset, names);
  const isAmongProcesses = tokens.findLast(({ type }) => type === 'system' || type === ';')?.type === 'system';
  const isGlobal = !AstUtils.getContainerOfType(around, isTemplate);
  const fitting = ownNames(scope).filter((node) => (templateOf(node) ? isGlobal : !isAmongProcesses));
  return membersAt(tokens, scope, names) ?? { names: fitting, keywords: isAmongProcesses ? [] : keywords };
}

export function proposeInXta(cursor: Cursor<UppaalFile>): Proposals {
  const { root, tokens, offset, keywords, referred } = cursor;
  if (isInQuery(tokens, offset)) return proposeInQuery(tokens, offset, modelNamesAt(root));
  const template = AstUtils.getContainerOfType(nodeAround(root, offset), isTemplate);
  const last = before(tokens, offset).at(-1)?.type ?? '';
  const wantsLocation =
    ['->', '-u->', 'init', 'commit', '<urgent>', 'trans'].includes(last) ||
    (last === ',' && keywords.includes('trans'));
  if (template && wantsLocation) return { names: namedIn(stateScopeOf(template)) };
  if (referred.length === 0) return { keywords };
  return {
    ...proposeInCode(cursor, keywords),
    snippets: keywords.includes('process') ? { 'process …': TEMPLATE_SNIPPET } : {},
  };
}

export function proposeInXml(cursor: Cursor<UppaalFile>): Proposals {
  const { root, tokens, offset, text } = cursor;
  let element = xmlTreeOf(text).root;
  for (let inner = element; inner; inner = inner.children.find(({ start, end }) => start < offset && offset < end))
    element = inner;
  if (!element || !holdsCode(element) || offset < element.content.start || offset > element.content.end) return {};
  const contentTokens = tokens.filter(({ startOffset }) => startOffset >= element.content.start);
  if (element.name === 'formula') return proposeInQuery(contentTokens, offset, modelNamesAt(root));
  const statements = ['if', 'else', 'for', 'while', 'return'];
  return proposeInCode(
    { ...cursor, tokens: contentTokens },
    element.name === 'label' ? [...OPERAND_WORDS, ...OPERATOR_WORDS] : [...TYPE_WORDS, ...statements, ...OPERAND_WORDS],
  );
}
