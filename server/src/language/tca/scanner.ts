import { RESERVED_WORDS } from '../../model/names';
import { LIMITS } from '../../util/limits';
import { breaksLine, scanQuery } from '../code/query-scanner';
import { Tca } from '../generated/ast';
import { END_OF_TEXT, SPACES, STRAY, canonical, matchEnd, sticky, type Emit, type Retypable } from '../syntax/dialect';

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_'′’]*/uy;
const [NUMBER, COMMENT] = [Tca.Terminals.NUMBER, Tca.Terminals.COMMENT].map(sticky);
/** What would make a number into something else, such as `1.5` or `3x`. */
const NUMBER_TAIL = /(?:\.\d|[\p{L}\p{N}_])[\p{L}\p{N}_]*/uy;

const SYMBOL = /[-−–]>|[-−–+<>=!:]=|&&|\|\||\.\.|[-−–+*^(){},:;<>=|!∀∃≤≥⩽⩾≠→⟶∧∨¬×·]/y;
const STRAY_TEXT = /\/\*[\s\S]*|[\s\S]/uy;

const BEGIN_ELEMENTS = new Set(['automaton', 'game', 'formula', 'const']);
/** The tokens that can end a statement, so that another may begin. */
const BEFORE_STATEMENT = new Set([
  'ID',
  'NUMBER',
  ')',
  '{',
  ';',
  END_OF_TEXT,
  'true',
  'false',
  'infinity',
  'reachable',
  'unreachable',
]);
/** What follows `query` where it is a location, as in `query -> done`. */
const ARROW = /(?:\s|\/\/[^\n\r]*|\/\*[\s\S]*?\*\/)*(?:[-−–]>|[→⟶])/y;
const EXPECTATION = /expect[ \t]+(?:reachable|unreachable)(?![\p{L}\p{N}_'′’])/uy;
const QUERY_EXPECTATION =
  /expect(?![\p{L}\p{N}_'′’])(?=[ \t]+(?:[\p{L}\p{N}_(]|-\d))(?![ \t]+(?:and|or|xor|imply)\b)/uy;
const EXPECTED_WORD = /(?:true|false|infinity|reachable|unreachable)(?![\p{L}\p{N}_'′’])/uy;
const OPEN_END = /(?:[-+*/%&|^<>=!?:,(]|\b(?:and|or|not|imply))$/;

/** Emits `expect` and, if it is a word, what is expected. */
function scanExpectation(text: string, start: number, emit: Emit): number {
  const end = start + 'expect'.length;
  emit('expect', start, end);
  const wordStart = matchEnd(SPACES, text, end);
  const wordEnd = matchEnd(EXPECTED_WORD, text, wordStart);
  if (wordEnd > wordStart) emit(text.slice(wordStart, wordEnd), wordStart, wordEnd);
  return wordEnd;
}

/** A query ends with its line, unless the line ends in an operator or within brackets. */
function scanQueryLine(text: string, start: number, emit: Emit): number {
  const first = start + 'query'.length;
  emit('<query>', start, first);
  let depth = 0;
  const isOver = (at: number, previousEnd: number): boolean => {
    const before = text.slice(Math.max(first, previousEnd - 8), previousEnd);
    const isNewLine = breaksLine(text.slice(previousEnd, at));
    if (matchEnd(QUERY_EXPECTATION, text, at) > at && !before.endsWith('.')) return true;
    if (isNewLine && depth === 0 && (!OPEN_END.test(before) || /(?:\*\/|<>)$/.test(before))) return true;
    if (text[at] === ';' || (text[at] === '}' && (depth === 0 || isNewLine))) return true;
    depth += '({['.includes(text[at]) ? 1 : ')}]'.includes(text[at]) && depth > 0 ? -1 : 0;
    return false;
  };
  const end = scanQuery(text, matchEnd(/[ \t]*/y, text, first), emit, isOver);
  emit(END_OF_TEXT, end, end);
  const next = matchEnd(SPACES, text, end);
  return matchEnd(QUERY_EXPECTATION, text, next) > next ? scanExpectation(text, next, emit) : end;
}

/** `query` and `expect` are not reserved: each is a keyword only where a name could not stand. */
export function scanTca(text: string, emitToken: Emit): void {
  const last = { type: '', start: 0, end: 0 };
  let inAutomaton = false;
  const emit: Emit = (type, start, end) => {
    if (type !== 'COMMENT') [last.type, last.start, last.end] = [type, start, end];
    emitToken(type, start, end);
  };
  /** Whether a statement may have ended before these words, and no arrow makes the last of them a location. */
  const standsFree = (start: number, end: number): boolean => {
    const before = text.slice(Math.max(last.start, last.end - 4), last.end);
    const isAfterJoiner =
      /^(and|or|not)$/.test(before) &&
      !/^\s*(?:[EA]\s*[<[]|sup|inf|bounds\s*[{:]|.*-->)/.test(text.slice(end, end + 200));
    const isAfterStep = /[-+]{2}$/.test(text.slice(last.end - 2, last.end)) && breaksLine(text.slice(last.end, start));
    return (
      inAutomaton &&
      (BEFORE_STATEMENT.has(last.type) || isAfterStep) &&
      !isAfterJoiner &&
      matchEnd(ARROW, text, end) === end
    );
  };
  for (let start = matchEnd(SPACES, text, 0); start < text.length;) {
    let end = matchEnd(NAME, text, start);
    if (end > start) {
      const word = text.slice(start, end);
      if (BEGIN_ELEMENTS.has(word)) inAutomaton = word === 'automaton';
      const expectationEnd = word === 'expect' ? matchEnd(EXPECTATION, text, start) : start;
      if (word === 'query' && standsFree(start, end)) end = scanQueryLine(text, start, emit);
      else if (expectationEnd > start && standsFree(start, expectationEnd)) end = scanExpectation(text, start, emit);
      else emit(RESERVED_WORDS.has(word) ? word : 'ID', start, end);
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
    if ((type === word && RESERVED_WORDS.has(type)) || type === '<query>')
      inGuard = type === 'when' || type === 'invariant';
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
  let inQuery = false;
  for (const token of tokens) {
    const { type } = token;
    if (type === '<query>' || type === END_OF_TEXT) inQuery = type !== END_OF_TEXT;
    else if (inQuery) continue;
    else if (type === '(') open.push(token);
    else if (type === ')') open.pop();
    else if (open.length === 0) continue;
    else if (type === '->' || RESERVED_WORDS.has(type)) open.length = 0;
    else if (ONLY_IN_TESTS.has(type))
      for (let at = open.length - 1; open[at]?.type === '('; at--) open[at].type = 'TEST_BRACKET';
  }
}

export function retypeTca(tokens: readonly Retypable[]): void {
  retypeWords(tokens);
  retypeBrackets(tokens);
}
