import { RESERVED_WORDS } from '../../model/names';
import { LIMITS } from '../../util/limits';
import { Tca } from '../generated/ast';
import { BATCH_SIZE, SPACES, STRAY, canonical, matchEnd, sticky, type Emit, type Retypable } from '../syntax/dialect';

const [NAME, NUMBER, COMMENT] = [Tca.Terminals.ID, Tca.Terminals.NUMBER, Tca.Terminals.COMMENT].map(sticky);
/** What would make a number into something else, such as `1.5` or `3x`. */
const NUMBER_TAIL = /(?:\.\d|[\p{L}\p{N}_])[\p{L}\p{N}_]*/uy;

const SYMBOL = /[-−–]>|[-−–+<>=!:]=|&&|\|\||\.\.|[-−–+*^(){},:;<>=|!∀∃≤≥⩽⩾≠→⟶∧∨¬×·]/y;
const STRAY_TEXT = /\/\*[\s\S]*|[\s\S]/uy;

export function scanTca(text: string, emit: Emit): void {
  for (let start = matchEnd(SPACES, text, 0); start < text.length;) {
    let end = matchEnd(NAME, text, start);
    if (end > start) {
      const word = text.slice(start, end);
      emit(RESERVED_WORDS.has(word) ? word : 'ID', start, end);
    } else if ((end = matchEnd(SYMBOL, text, start)) > start) {
      emit(canonical(text.slice(start, end)), start, end);
    } else if ((end = matchEnd(NUMBER, text, start)) > start) {
      const tail = matchEnd(NUMBER_TAIL, text, end);
      emit(tail > end ? STRAY : 'NUMBER', start, (end = tail));
    } else if ((end = matchEnd(COMMENT, text, start)) > start) {
      emit('COMMENT', start, end);
    } else {
      end = matchEnd(STRAY_TEXT, text, start);
      emit(STRAY, start, text.startsWith('/*', start) ? start + 2 : end);
    }
    start = matchEnd(SPACES, text, end);
  }
}

const WORDS = new Set(['and', 'or', 'not', 'true']);
const ENDS_OPERAND = new Set(['ID', 'NUMBER', ')', 'true']);
const BEGINS_OPERAND = new Set(['ID', 'NUMBER', '(']);
const BEFORE_TEST = new Set(['when', ':', '&&', '||', '!']);
const COMPARISONS = new Set(['<', '<=', '=', '==', '!=', '>=', '>']);
const CONTINUES_NUMBER = new Set([...COMPARISONS, '+', '-', '*', '^', '..']);
const ONLY_IN_TESTS = new Set([...COMPARISONS, '&&', '||', '!', 'true']);

/** `and`, `or`, `not` and `true` are not reserved: each is an operator only where a name could not stand. */
function retypeWords(tokens: readonly Retypable[]): void {
  const typeBeyond = (index: number, step: number, bracket: string): string => {
    for (let skipped = 0; skipped <= LIMITS.nesting && tokens[(index += step)]?.type === bracket;) skipped++;
    return tokens[index]?.type ?? '';
  };
  let inGuard = false;
  tokens.forEach((token, index) => {
    const { type, image: word } = token;
    if (type === word && RESERVED_WORDS.has(type)) inGuard = type === 'when' || type === 'invariant';
    if (!inGuard || (type !== '|' && !WORDS.has(word))) return;
    const next = tokens[index + 1]?.type;
    if (type === '|') token.type = '||';
    if (type !== 'ID' || next === '->') return;
    if ((word === 'and' || word === 'or') && ENDS_OPERAND.has(tokens[index - 1].type))
      token.type = word === 'and' ? '&&' : '||';
    if ((word !== 'not' && word !== 'true') || !BEFORE_TEST.has(typeBeyond(index, -1, '('))) return;
    if (word === 'not' && BEGINS_OPERAND.has(next)) token.type = '!';
    if (word === 'true' && !CONTINUES_NUMBER.has(typeBeyond(index, 1, ')'))) token.type = 'true';
  });
}

function retypeBrackets(tokens: readonly Retypable[]): void {
  const open: Retypable[] = [];
  for (const token of tokens) {
    const { type } = token;
    if (type === '(') open.push(token);
    else if (type === ')') open.pop();
    else if (open.length === 0) continue;
    else if (type === '->' || RESERVED_WORDS.has(type)) open.length = 0;
    else if (ONLY_IN_TESTS.has(type))
      for (let at = open.length - 1; open[at]?.type === '('; at--) open[at].type = 'TEST_BRACKET';
  }
}

function batchLocations(tokens: readonly Retypable[]): void {
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at].type !== 'locations') continue;
    for (let count = 1; tokens[at + 2]?.type === ','; count++) {
      at += 2;
      if (count % BATCH_SIZE === 0) tokens[at].type = '<batch comma>';
    }
  }
}

export function retypeTca(tokens: readonly Retypable[]): void {
  batchLocations(tokens);
  retypeWords(tokens);
  retypeBrackets(tokens);
}
