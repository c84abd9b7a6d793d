import type { Problem } from '../../formats/problem';
import { codeDialect, explainQueryTypo } from '../code/dialect';
import { END_OF_TEXT, typoAt, type Dialect, type Retypable, type Typo } from '../syntax/dialect';

const LABEL_ENDS = new Set([';', '}', END_OF_TEXT]);

/** In a synchronisation, a `?` with no `:` after it receives. Any other begins a choice, as in `k ? c : d!`. */
function markReceptions(tokens: readonly Retypable[]): void {
  let isInSync = false;
  let question: Retypable | undefined;
  for (const token of [...tokens, undefined]) {
    if (!token || LABEL_ENDS.has(token.type)) {
      if (question) question.type = '<receive>';
      [isInSync, question] = [false, undefined];
    } else if (token.type === 'sync') isInSync = true;
    else if (isInSync && token.type === '?') question = token;
    else if (token.type === ':') question = undefined;
  }
}

/** By their first words. */
const GLOBAL_DECLARATIONS: readonly (readonly [RegExp, string])[] = [
  [/^chan priority$/, 'Channel priorities belong'],
  [/^system /, 'The `system` line belongs'],
  [/^import /, 'External functions belong'],
  [/^(before|after)_update /, '`before_update` and `after_update` belong'],
  [/^dynamic /, 'Dynamic templates belong'],
  [/^(gantt|progress) /, 'Gantt charts and progress measures belong'],
];

/** Whether a `}` is left over in the rest of the text. A template of XML is always closed. */
function isInClosedBlock({ tokens, start, rule }: Typo): boolean {
  if (rule === 'XmlTemplateMember') return true;
  let depth = 0;
  for (let at = start; at < tokens.length && tokens[at].type !== END_OF_TEXT && depth >= 0; at++)
    depth += tokens[at].type === '{' ? 1 : tokens[at].type === '}' ? -1 : 0;
  return depth < 0;
}

function explainMisplaced({ tokens, start, rule }: Typo): Problem | undefined {
  if (!['TemplateMember', 'XmlTemplateMember', 'CodeStatement'].includes(rule)) return undefined;
  const words = `${tokens.at(start)?.type} ${tokens.at(start + 1)?.type}`;
  const what = GLOBAL_DECLARATIONS.find(([pattern]) => pattern.test(words))?.[1];
  const message = `${what} to the whole model. Move this to the global or the system declarations.`;
  return what ? typoAt(tokens[start], message) : undefined;
}

/** The dialect of either form of a UPPAAL model. */
export const modelDialect = (scan: Dialect['scan'], statements: Dialect['statements']): Dialect => ({
  ...codeDialect(scan, statements),
  retype: markReceptions,
  isMisplaced: (typo) => explainMisplaced(typo) !== undefined && isInClosedBlock(typo),
  explainTypo: (typo) => explainQueryTypo(typo) ?? explainMisplaced(typo),
});
