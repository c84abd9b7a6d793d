import { Tca } from '../generated/ast';
import { STRAY, canonical, matchEnd, sticky, type Emit } from '../syntax/dialect';

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_$#]*/uy;
/** The names of `.tca` and TChecker may have primes, and a query has no rates to confuse them with. */
const QUERY_NAME = /[\p{L}_$][\p{L}\p{M}\p{N}_$#'′’]*/uy;
const [NUMBER, DECIMAL, STRING, COMMENT] = [
  Tca.Terminals.NUMBER,
  Tca.Terminals.DECIMAL,
  Tca.Terminals.STRING,
  Tca.Terminals.COMMENT,
].map(sticky);
const DIGITS = /[0-9]+/y;
const SYMBOL =
  /-u->|->|(?:<<|>>|[-+*/%&|^<>=!:])=|=<(?![?<])|=>|\+\+|--|\*\*|<<|>>|<\?|>\?|&&|\|\||[-+*/%&|^<>=!?:;,.'(){}[\]≤≥⩽⩾≠∧∨¬−×·]/y;
const GAP = /(?:[\s\u200b\u2060]|\\[ \t]*[\r\n])+/y;

const SPELLINGS: Readonly<Record<string, string>> = {
  and: '&&',
  or: '||',
  '∨': '||',
  not: '!',
  ':=': '=',
  '=<': '<=',
  '=>': '>=',
};

/** An operator in its one spelling. In XML its image is padded to the length of its entities. */
export function signOf(image: string): string {
  const written = image.trimEnd();
  return Object.hasOwn(SPELLINGS, written) ? SPELLINGS[written] : canonical(written);
}

const wordsOf = (list: string): Set<string> => new Set(list.split(' '));
const EXPRESSION_WORDS = wordsOf('and or not xor imply true false');
const TYPE_WORDS = wordsOf('int bool scalar');
const CODE_WORDS = wordsOf(
  'int bool scalar clock chan void double struct const meta urgent broadcast typedef if else for while do return assert default system forall exists',
);
/** They begin only declarations, so in a query they are names. */
const DECLARATION_WORDS = wordsOf('gantt progress before_update after_update dynamic import');
const TEMPLATE_WORDS = wordsOf('process state branchpoint commit init trans select guard sync assign probability');

/** Words that are keywords only before such text, so that models which use them as names still open. */
const FOLLOWERS: ReadonlyMap<string, RegExp> = new Map([
  ...['sum', 'forall', 'exists'].map((word) => [word, /\s*\(\s*[\p{L}\p{N}_$#]+\s*:/uy] as const),
  ...['gantt', 'progress', 'before_update', 'after_update'].map((word) => [word, /\s*\{/y] as const),
  ...['spawn', 'string', 'dynamic'].map((word) => [word, /\s+(?!and\b|or\b|imply\b|xor\b)[\p{L}_]/uy] as const),
  ['import', /\s*"/y],
  ['hybrid', /\s+clock\b/y],
]);

/** `urgent a, b;` marks locations. */
const URGENT_LOCATIONS = /\s+(?!chan\b)[\p{L}\p{N}_$#]+\s*[,;]/uy;
const PRIORITY_LIST = /\s+[\p{L}_]/uy;
const UNTYPED_CONSTANT =
  /\s+(?!(?:int|bool|scalar|struct|double|string|clock|chan|meta)\b)[\p{L}\p{N}_$#]+(?![\p{L}\p{N}_$#])\s*(?:$|[-\d({[,;)=]|[\p{L}\p{N}_$#]+\s*[-+*/%](?![*/]))/uy;
const UNTYPED_ALIAS = /\s+(?!(?:int|bool)\b)[\p{L}\p{N}_$#]+\s+[\p{L}\p{N}_$#]+\s*[,;]/uy;

/** What follows `process` in a template, and not in a function that returns a type of that name. */
const TEMPLATE_TEXT = /\s+[\p{L}\p{N}_$#]+\s*(?:\([^{}]*\)\s*)?\{(?:\s*\}|[^]*?\binit\s+[\p{L}\p{N}_$#]+\s*;)/uy;

/**
 * `xta` has the words of templates too, and `global` has them within a template that is written as text. `query` has only
 * the words that a query needs.
 */
export type CodeKind = 'xta' | 'global' | 'code' | 'parameters' | 'query';

/** Cuts UPPAAL's code into tokens, one at a time. */
export class CodeScanner {
  private previous = '';
  private openBrackets = 0;
  private openBraces = 0;
  private isInTemplate = false;

  constructor(
    private readonly text: string,
    private readonly kind: CodeKind,
    private readonly emit: Emit,
  ) {}

  private get hasTemplateWords(): boolean {
    return this.kind === 'xta' || this.isInTemplate;
  }

  /** Where the next token begins. */
  skipGap(position: number): number {
    return matchEnd(GAP, this.text, position);
  }

  /** Emits the token at `start`, and gives its end. */
  take(start: number): number {
    const [type, end] = this.tokenAt(start);
    this.emit(type, start, type === STRAY && this.text.startsWith('/*', start) ? start + 2 : end);
    if (type !== 'COMMENT') this.previous = type;
    if (type === '(' || type === ')') this.openBrackets += type === '(' ? 1 : -1;
    if (type === '{' || type === '}') this.openBraces += type === '{' ? 1 : -1;
    if (type === 'process' || (type === '}' && this.openBraces === 0)) this.isInTemplate = type === 'process';
    return end;
  }

  takeAll(start: number, end: number): void {
    for (let position = this.skipGap(start); position < end;) position = this.skipGap(this.take(position));
  }

  private tokenAt(start: number): [type: string, end: number] {
    const { text } = this;
    const isQuery = this.kind === 'query';
    let end = matchEnd(isQuery ? QUERY_NAME : NAME, text, start);
    if (end > start) return [this.typeOfWord(text.slice(start, end), end), end];
    if ((end = matchEnd(COMMENT, text, start)) > start) return ['COMMENT', end];
    if (text.startsWith('/*', start)) return [STRAY, text.length];
    if (isQuery && text.startsWith('-->', start)) return ['-->', start + 3];
    if ((end = matchEnd(SYMBOL, text, start)) > start) {
      const sign = signOf(text.slice(start, end));
      if ((sign === '->' && isQuery) || (sign === '-u->' && !this.hasTemplateWords)) return [STRAY, end];
      return [/^(<<|>>|[-+*/%&|^])=$/.test(sign) ? '<op>=' : sign, end];
    }
    if ((end = matchEnd(DECIMAL, text, start)) > start) return ['DECIMAL', end];
    if ((end = matchEnd(isQuery ? NUMBER : DIGITS, text, start)) > start) return ['NUMBER', end];
    if ((end = matchEnd(STRING, text, start)) > start) return ['STRING', end];
    return [STRAY, start + String.fromCodePoint(text.codePointAt(start) ?? 0).length];
  }

  private typeOfWord(word: string, end: number): string {
    const isBefore = (pattern: RegExp | undefined): boolean =>
      pattern !== undefined && matchEnd(pattern, this.text, end) > end;
    if (this.previous === '.') return 'ID';
    if (EXPRESSION_WORDS.has(word)) return signOf(word);
    if (isBefore(FOLLOWERS.get(word)) && !(this.kind === 'query' && DECLARATION_WORDS.has(word))) return word;
    if (this.kind === 'query')
      return word === 'deadlock' || (this.previous === ':' && this.openBrackets > 0 && TYPE_WORDS.has(word))
        ? word
        : 'ID';
    if (word === 'urgent' && isBefore(URGENT_LOCATIONS)) return '<urgent>';
    const isParameter = this.openBrackets > 0 || this.kind === 'parameters';
    if (word === 'const' && (isBefore(UNTYPED_CONSTANT) || (!isParameter && isBefore(UNTYPED_ALIAS))))
      return '<untyped>';
    if (word === 'priority' && this.previous === 'chan' && isBefore(PRIORITY_LIST)) return word;
    if (word === 'process' && this.kind === 'global' && this.openBraces === 0 && isBefore(TEMPLATE_TEXT)) return word;
    return CODE_WORDS.has(word) || (this.hasTemplateWords && TEMPLATE_WORDS.has(word)) ? word : 'ID';
  }
}
