// Random UPPAAL code with every operator, loops, arrays, structs and references. Much of it faults somewhere.

const OPERATORS = '+ + - - * * / % ** << >> & | ^ <? >? && || == != < <= > >='.split(' ');
const ASSIGNMENTS = ['=', '=', '=', '=', '+=', '-=', '*=', '|=', '%=', '>>='];
const NUMBERS = [0, 0, 1, 1, 1, 2, 2, 3, 5, 31, 32, 255, 46341, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 53 + 2];

const DECLARATIONS = `
typedef struct { int[0, 3] low; int wide; bool flag; } cell_t;
typedef int[-2147483648, 2147483647] word_t;
const int table[4] = {3, -1, 70000, 0};
const int huge[2] = {1, 5000000000};
int[0, 3] small; int plain; word_t word; int[-10000000000, 10000000000] large; int[2, 9] offset = 2; bool flag;
int[-4, 4] row[int[1, 3]]; int[0, 3] narrow[6]; int broad[6];
cell_t cell, cells[3];
clock x, y[2];`;

const GLOBALS = ['small', 'plain', 'plain', 'word', 'word', 'large', 'offset', 'cell.low', 'cell.wide'];

class Writer {
  functions = [];

  constructor(roll) {
    this.roll = roll;
  }

  index(scope, size, first = 0) {
    const { roll } = this;
    if (roll.chance(0.4)) return roll.int(first, first + size - 1);
    const value = this.value(scope, 1);
    return roll.chance(0.85) ? `((${value}) % ${size} + ${size}) % ${size} + ${first}` : value;
  }

  place(scope, isWritten) {
    const { roll } = this;
    const names = isWritten ? scope.variables : [...scope.variables, ...scope.constants];
    if (names.length > 0 && ((isWritten && scope.isPure) || roll.chance(0.4))) return roll.pick(names);
    return roll.pick([
      () => roll.pick(GLOBALS),
      () => roll.pick(GLOBALS),
      () => `row[${this.index(scope, 3, 1)}]`,
      () => `${roll.pick(['narrow', 'broad'])}[${this.index(scope, 6)}]`,
      () => `cells[${this.index(scope, 3)}].${roll.pick(['low', 'wide'])}`,
    ])();
  }

  value(scope, depth = 3) {
    const { roll } = this;
    const inner = () => this.value(scope, depth - 1);
    if (depth <= 0)
      return roll.chance(0.35) ? this.number() : roll.pick([...GLOBALS, ...scope.variables, ...scope.constants]);
    const callable = this.functions.filter(({ isPure }) => isPure || !scope.isPure);
    const binder = `q${depth}`;
    return roll.pick([
      ...Array(5).fill(() => `(${inner()} ${roll.pick(OPERATORS)} ${inner()})`),
      () => this.number(),
      () => this.place({ ...scope, isPure: false }, false),
      () => `${roll.pick(['-', '!', 'abs'])}(${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => (roll.chance(0.9) ? `table[${this.index(scope, 4)}]` : `huge[${this.index(scope, 2)}]`),
      () => {
        const body = this.value({ ...scope, constants: [...scope.constants, binder] }, depth - 1);
        return `(${roll.pick(['forall', 'exists', 'sum'])} (${binder} : int[0, ${roll.pick([2, 300])}]) ${body})`;
      },
      () => (scope.isPure ? inner() : `(${this.assignment(scope, depth - 1)})`),
      ...Array(2).fill(() => (callable.length > 0 ? roll.pick(callable).call(scope, inner) : inner())),
    ])();
  }

  number() {
    const value = BigInt(this.roll.pick(this.roll.chance(0.8) ? NUMBERS.slice(0, 9) : NUMBERS));
    return this.roll.chance(0.2) ? `(-${value})` : `${value}`;
  }

  assignment(scope, depth = 2) {
    const { roll } = this;
    const place = this.place(scope, true);
    if (roll.chance(0.2)) return roll.pick([`${place}++`, `--${place}`]);
    const value = this.value(scope, depth);
    return `${place} ${roll.pick(ASSIGNMENTS)} ${roll.chance(0.5) ? `(${value}) & 3` : value}`;
  }

  effect(scope) {
    const { roll } = this;
    if (scope.isPure || roll.chance(0.7)) return this.assignment(scope);
    return roll.pick([
      () => `cell = cells[${this.index(scope, 3)}]`,
      () => `cells[${this.index(scope, 3)}] = ${roll.pick(['cell', `made(${this.value(scope, 1)})`])}`,
      () => roll.pick(['narrow = broad', 'broad = narrow']),
      () => `flag = ${this.value(scope, 1)}`,
      () => `${roll.pick(['x', `y[${this.index(scope, 2)}]`])} = ${roll.pick([this.value(scope, 1), 'x', 'y[1] + 2'])}`,
    ])();
  }

  statement(scope, depth) {
    const { roll } = this;
    const block = (within = scope) => `{ ${roll.list(1, 2, () => this.statement(within, depth - 1)).join(' ')} }`;
    if (depth === 0 || roll.chance(0.4)) return `${this.effect(scope)};`;
    return roll.pick([
      () => `if (${this.value(scope, 2)}) ${block()} else ${block()}`,
      () => `if (${this.value(scope, 1)}) return ${this.value(scope, 2)};`,
      () => `for (k${depth} : int[0, 2]) ${block({ ...scope, constants: [...scope.constants, `k${depth}`] })}`,
      () => `{ int n${depth} = 0; do ${block()} while (++n${depth} < 3 && ${this.value(scope, 1)}); }`,
    ])();
  }

  addFunction() {
    const { roll } = this;
    const [name, isPure] = [`f${this.functions.length}`, roll.chance(0.6)];
    const byReference = !isPure && roll.chance(0.5);
    const variables = ['a', 'b', 'own.wide', 'given.wide', 'pair[0]', 'pair[a & 1]'];
    const scope = { isPure, variables, constants: [] };
    const body = roll.list(1, 3, () => this.statement(scope, 2)).join(' ');
    const text = `${roll.pick(['int', 'word_t'])} ${name}(${byReference ? 'int &a' : 'word_t a'}, cell_t given) {
      word_t b = ${this.value({ isPure, variables: ['a'], constants: [] }, 1)}; cell_t own; int pair[2];
      ${body} ${roll.chance(0.95) ? `return ${this.value(scope, 2)};` : ''} }`;
    const call = (from, inner) => {
      const reference = roll.pick(['plain', 'cell.wide', ...from.variables.filter((it) => /^(pair|own)/.test(it))]);
      const struct = from.variables.includes('own.wide') ? 'own' : `cells[${this.index(from, 3)}]`;
      return `${name}(${byReference ? reference : inner()}, ${roll.pick(['cell', struct])})`;
    };
    this.functions.push({ text, isPure, call });
  }

  guard(scope) {
    const { roll } = this;
    const test = () =>
      `${roll.pick(['x', `y[${this.index(scope, 2)}]`])} ${roll.pick(['<', '<=', '==', '>=', '>'])} (${this.value(scope, 1)})`;
    const data = () => `(${this.value(scope)})`;
    return roll.pick([data, data, () => `${data()} && ${test()}`, () => `(${test()} || ${data()}) && ${test()}`])();
  }
}

/** One process whose edges are loops with random guards and updates. */
export function randomProgram(roll) {
  const writer = new Writer(roll);
  for (let count = roll.int(1, 4); count > 0; count--) writer.addFunction();
  const scope = (isPure) => ({ isPure, variables: [], constants: [] });
  const edges = roll.list(6, 6, () => {
    const effects = roll.list(1, 2, () => writer.effect(scope(false)));
    return `s -> s { guard ${writer.guard(scope(true))}; assign ${effects.join(', ')}; }`;
  });
  return `${DECLARATIONS}
cell_t made(int wide) { cell_t result = {1, wide, true}; return result; }
${writer.functions.map(({ text }) => text).join('\n')}
process P() { state s; init s; trans ${edges.join(',\n')}; }
system P;`;
}
