import { quoted, type Fix, type Span } from '../../formats/problem';
import type { Expr, Infix, Unary } from '../generated/ast';
import { inBrackets, spanOf, spanOfProperty } from '../reporter';
import { perNode } from '../scope';
import { signOf } from './scanner';

/**
 * Up to version 0.91 of UPPAAL's parser, the words `not`, `and`, `or` and `imply` bound more loosely than every sign,
 * assignments included. Since then they bind as `!`, `&&` and `||` do, and that is how they are read here.
 */

export interface Ambiguity {
  readonly span: Span;
  readonly message: string;
  readonly fixes: readonly Fix[];
}

const wordOf = ({ symbol }: Infix): string => symbol.trimEnd();
const isWord = (operator: Infix): boolean => ['and', 'or', 'imply'].includes(wordOf(operator));
const isDisjunction = ({ symbol }: Infix): boolean => ['||', 'xor', 'imply'].includes(signOf(symbol));
const isAssignmentOrChoice = ({ symbol }: Infix): boolean => /^(\?|(<<|>>|[-+*/%&|^])?=)$/.test(signOf(symbol));

/** The stretches of an expression between the operators that `separates` picks. */
function stretchesOf(
  { operands, operators }: Pick<Expr, 'operands' | 'operators'>,
  separates: (operator: Infix) => boolean,
): (Pick<Expr, 'operands' | 'operators'> & { span: Span })[] {
  const cuts = [...operators.keys()].filter((index) => separates(operators[index]));
  return [-1, ...cuts].map((cut, index) => {
    const [first, last] = [cut + 1, cuts[index] ?? operators.length];
    const span = { start: spanOf(operands[first]).start, end: spanOf(operands[last]).end };
    return { operands: operands.slice(first, last + 1), operators: operators.slice(first, last), span };
  });
}

function looseNegation(operand: Unary, next: Infix, end: number): Ambiguity | [] {
  const word = operand.prefixes.findIndex((prefix) => prefix.trimEnd() === 'not');
  if (word < 0) return [];
  const span = spanOfProperty(operand, 'prefixes', word);
  const negated = operand.$cstNode?.text.slice(span.end - spanOf(operand).start).trimStart() ?? '';
  const start = spanOf(operand).end - negated.length;
  return {
    span: { start: span.start, end },
    message: `This \`not\` applies only to what stands before ${quoted(wordOf(next))}. Older versions of UPPAAL apply it to the whole.`,
    fixes: [
      { title: 'Negate only the first operand, as now', edits: inBrackets(spanOf(operand)) },
      { title: 'Negate the whole, as older versions do', edits: inBrackets({ start, end }) },
    ],
  };
}

/** The words that today bind more tightly than a sign beside them. Brackets around their stretches keep that reading. */
function looseWords(
  expression: Pick<Expr, 'operands' | 'operators'>,
  sign: Infix | undefined,
  separates: (operator: Infix) => boolean,
): Ambiguity[] {
  const stretches = sign ? stretchesOf(expression, separates).filter(({ operators }) => operators.some(isWord)) : [];
  return stretches.map(({ operators, span }) => ({
    span,
    message: `Here ${quoted(wordOf(operators.filter(isWord)[0]))} binds more tightly than ${quoted(sign ? wordOf(sign) : '')}. In older versions of UPPAAL it binds more loosely.`,
    fixes: [{ title: 'Add brackets, to keep this reading', edits: inBrackets(span) }],
  }));
}

export const ambiguitiesIn = perNode((expression: Expr): Ambiguity[] => {
  const negations = stretchesOf(expression, isWord).flatMap(({ operands, operators, span }) =>
    operators.flatMap((next, index) => looseNegation(operands[index], next, span.end)),
  );
  const besideAssignment = looseWords(
    expression,
    expression.operators.find(isAssignmentOrChoice),
    isAssignmentOrChoice,
  );
  const besideDisjunction = stretchesOf(
    expression,
    (operator) => isAssignmentOrChoice(operator) || (isWord(operator) && isDisjunction(operator)),
  ).flatMap((stretch) =>
    looseWords(
      stretch,
      stretch.operators.find(({ symbol }) => signOf(symbol) === '||'),
      isDisjunction,
    ),
  );
  return [...negations, ...besideAssignment, ...besideDisjunction];
});

/** Most expressions have no word at all, and are spared the work. */
export const mayBeAmbiguous = ({ operands, operators }: Expr): boolean =>
  operators.length > 0 &&
  (operators.some(isWord) || operands.some(({ prefixes }) => prefixes.some((prefix) => prefix.startsWith('not'))));
