import { RESERVED_WORDS } from '../../model/names';
import { LIMITS } from '../../util/limits';
import { Tca } from '../generated/ast';
import { SPACES, STRAY, canonical, matchEnd, sticky, type Emit } from '../syntax/dialect';

const [NAME, NUMBER, COMMENT] = [Tca.Terminals.ID, Tca.Terminals.NUMBER, Tca.Terminals.COMMENT].map(sticky);
/** What would make a number into something else, such as `1.5` or `3x`. */
const NUMBER_TAIL = /(?:\.\d|[\p{L}\p{N}_])[\p{L}\p{N}_]*/uy;

const SYMBOL = /[-−–]>|[-−–+<>=!:]=|&&|\|\||\.\.|[-−–+*^(){},:;<>=|!∀∃≤≥⩽⩾≠→⟶∧∨¬×·]/y;
const STRAY_TEXT = /\/\*[\s\S]*|[\s\S]/uy;

interface Lexeme {
  type: string;
  readonly start: number;
  readonly end: number;
}

function lexemeAt(text: string, start: number): Lexeme {
  let end = matchEnd(NAME, text, start);
  if (end > start) {
    const word = text.slice(start, end);
    return { type: RESERVED_WORDS.has(word) ? word : 'ID', start, end };
  }
  if ((end = matchEnd(SYMBOL, text, start)) > start) return { type: canonical(text.slice(start, end)), start, end };
  if ((end = matchEnd(NUMBER, text, start)) > start) {
    const tail = matchEnd(NUMBER_TAIL, text, end);
    return { type: tail > end ? STRAY : 'NUMBER', start, end: tail };
  }
  if ((end = matchEnd(COMMENT, text, start)) > start) return { type: 'COMMENT', start, end };
  return { type: STRAY, start, end: matchEnd(STRAY_TEXT, text, start) };
}

const ENDS_OPERAND = new Set(['ID', 'NUMBER', ')', 'true']);
const BEGINS_OPERAND = new Set(['ID', 'NUMBER', '(']);
const BEFORE_TEST = new Set(['when', ':', '&&', '||', '!']);
const COMPARISONS = new Set(['<', '<=', '=', '==', '!=', '>=', '>']);
const CONTINUES_NUMBER = new Set([...COMPARISONS, '+', '-', '*', '^', '..']);
const ONLY_IN_TESTS = new Set([...COMPARISONS, '&&', '||', '!', 'true']);

/** `and`, `or`, `not` and `true` are not reserved: each is an operator only where a name could not stand. */
function retypeWords(text: string, lexemes: readonly Lexeme[]): void {
  const typeBeyond = (index: number, step: number, bracket: string): string => {
    for (let skipped = 0; skipped <= LIMITS.nesting && lexemes[(index += step)]?.type === bracket;) skipped++;
    return lexemes[index]?.type ?? '';
  };
  let inGuard = false;
  lexemes.forEach((lexeme, index) => {
    const { type, start, end } = lexeme;
    if (RESERVED_WORDS.has(type)) inGuard = type === 'when' || type === 'invariant';
    if (!inGuard || end - start > 4) return;
    const [word, next] = [text.slice(start, end), lexemes[index + 1]?.type];
    if (type === '|') lexeme.type = '||';
    if (type !== 'ID' || next === '->') return;
    if ((word === 'and' || word === 'or') && ENDS_OPERAND.has(lexemes[index - 1].type))
      lexeme.type = word === 'and' ? '&&' : '||';
    if ((word !== 'not' && word !== 'true') || !BEFORE_TEST.has(typeBeyond(index, -1, '('))) return;
    if (word === 'not' && BEGINS_OPERAND.has(next)) lexeme.type = '!';
    if (word === 'true' && !CONTINUES_NUMBER.has(typeBeyond(index, 1, ')'))) lexeme.type = 'true';
  });
}

function retypeBrackets(lexemes: readonly Lexeme[]): void {
  const open: Lexeme[] = [];
  for (const lexeme of lexemes) {
    const { type } = lexeme;
    if (type === '(') open.push(lexeme);
    else if (type === ')') open.pop();
    else if (open.length === 0) continue;
    else if (type === '->' || RESERVED_WORDS.has(type)) open.length = 0;
    else if (ONLY_IN_TESTS.has(type))
      for (let at = open.length - 1; open[at]?.type === '('; at--) open[at].type = 'TEST_BRACKET';
  }
}

export function scanTca(text: string, emit: Emit): void {
  const lexemes: Lexeme[] = [];
  // One past the limit is enough for the lexer to refuse the text.
  for (let start = matchEnd(SPACES, text, 0); start < text.length && lexemes.length <= LIMITS.tokens;) {
    const lexeme = lexemeAt(text, start);
    lexemes.push(lexeme);
    start = matchEnd(SPACES, text, lexeme.end);
  }
  const meaningful = lexemes.filter(({ type }) => type !== 'COMMENT');
  retypeWords(text, meaningful);
  retypeBrackets(meaningful);
  for (const { type, start, end } of lexemes)
    emit(type, start, type === STRAY && text.startsWith('/*', start) ? start + 2 : end);
}
