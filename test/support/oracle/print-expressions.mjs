// Expressions and queries as text. Brackets are left out where C's precedence allows, so that reading is tested too.

const LEVELS = [
  ['=', ':='],
  ['forall', 'exists', 'sum'],
  ['?'],
  ['||', 'or', 'imply'],
  ['&&', 'and'],
  ['==', '!='],
  ['<', '<=', '>=', '>'],
  ['<?', '>?'],
  ['+', '-'],
  ['*', '/', '%'],
  ['!', 'not'],
  ['[]', 'call'],
];

/** The text, in brackets if its operator binds less tightly than the level `least`. */
export function printed(expression, least = 0) {
  if (!Array.isArray(expression)) return String(expression);
  const [operator, first, ...rest] = expression;
  const level = LEVELS.findIndex((operators) => operators.includes(operator));
  if (level < least) return `(${printed(expression)})`;
  const tighter = rest.map((operand) => printed(operand, level + 1));
  const loose = rest.map((operand) => printed(operand));
  switch (operator) {
    case '[]':
      return `${first}[${loose}]`;
    case 'call':
      return `${first}(${loose.join(', ')})`;
    case '!':
      return `!${printed(first, level)}`;
    case 'not':
      return `not ${printed(first, level)}`;
    case '?':
      return `${printed(first, level + 1)} ? ${tighter.join(' : ')}`;
    case 'forall':
    case 'exists':
    case 'sum':
      return `${operator} (${first} : id_t) ${loose}`;
    default:
      return `${printed(first, level)} ${operator} ${tighter}`;
  }
}

export function queryText({ kind, condition, response, measures }) {
  if (kind === '-->') return `${printed(condition)} --> ${printed(response)}`;
  if (!measures) return `${kind} ${printed(condition)}`;
  const where = condition === undefined ? '' : `{${printed(condition)}}`;
  return `${kind}${where}: ${measures.map((measure) => printed(measure)).join(', ')}`;
}
