import { termCount, type Access, type Routine, type Statement, type Store, type Term } from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';
import { memoized } from '../../util/data';
import { LIMITS } from '../../util/limits';
import { BAIL, IntegerCode, hullOf, literal, testOf, truth, type Code, type Range } from './integer-code';
import { ANY_VALUE, type Memory } from './memory';
import { MOST_CLOCK_VALUE } from './workspace';

type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** Node cannot parse an expression of any depth. One with more operators above an operand is left to the interpreter. */
const DEEPEST = 600;

/** Node optimises only functions up to a certain length, and a quantifier that is spelled out can be far longer. */
const MOST_TERMS_INLINE = 300;

function isLongCondition(term: Term): boolean {
  if (term.kind !== 'chain' || !['&&', '||'].includes(term.rest[term.rest.length - 1]?.[0])) return false;
  return termCount({ kind: 'data', term }) > MOST_TERMS_INLINE;
}

/** The other functions that a function may call. Each method gives the name to call it by. */
export interface Callees {
  routine(number: number): string;
  quantifier(term: TermOf<'quantified'>): string;
  /** A function that gives the value of a part of a condition. */
  part(term: Term): string;
}

/**
 * Writes one JavaScript function for terms and statements. It does what `ProgramCompiler` does, in the same order, or
 * else calls `bail()`. The text is made of fixed words and numbers alone: no name or text of the model enters it.
 */
export class FunctionWriter {
  readonly integers = new IntegerCode();
  /** The local cells that are variables of this function. */
  private readonly variables = new Set<string>();
  /** Whether calls of a routine with the same constants may share one result. */
  isShareable: (routine: number) => boolean = () => false;
  /** Whether long parts may become functions of their own. They could not see this function's variables. */
  maySplit = false;
  /** For the text of each such call, the variables that say whether it has been made, and what it gave. */
  private readonly sharedCall = memoized<string, string[]>(() => [
    this.integers.temporary(),
    this.integers.temporary(),
  ]);
  private depth = 0;
  private hasLoop = false;

  /** The local cells that are `isVariable` are used by no other function, and need no place in memory. */
  constructor(
    private readonly memory: Memory,
    private readonly callees: Callees,
    private readonly isVariable: (cell: number) => boolean = () => false,
  ) {}

  /** A function that runs `body`, which may leave by `break body`, and then gives `result`. */
  finish(body: string, result: string, parameters: readonly string[] = [], isCall = false): string {
    const variables = ['steps', ...this.variables, ...this.integers.temporaries].map((name) => `${name} = 0`);
    const charge = isCall || this.hasLoop ? `if ((fuel[0] -= steps + ${Number(isCall)}) < 0) bail();` : '';
    return `function (${parameters}) { let ${variables}; body: { ${body} } ${charge} return ${result}; }`;
  }

  /** Its caller has checked the arguments against their ranges. */
  routine({ parameters, result, body }: Routine): string {
    const receiving = parameters.map((cell, at) => `${this.cellText('locals', cell)} = input${at};`).join(' ');
    const text = `${receiving} ${this.statements(body)} ${result === undefined ? '' : 'bail();'}`;
    const inputs = parameters.map((_, at) => `input${at}`);
    return this.finish(text, result === undefined ? '0' : this.cellText('locals', result), inputs, true);
  }

  quantifier({ quantifier, variable, values, body }: TermOf<'quantified'>): string {
    const [low, high] = [literal(values.low), literal(values.high)];
    const [counter, total] = [this.integers.temporary(), this.integers.temporary()];
    const value = { text: counter, low: low.low, high: high.high };
    const stored = this.integers.within(value, this.memory.writable('locals', variable, 1));
    const current = this.term(body);
    const turn = {
      forall: () => `if (!${testOf(current)}) { ${total} = 0; break; }`,
      exists: () => `if (${testOf(current)}) { ${total} = 1; break; }`,
      sum: () => `${total} = ${this.integers.binary({ ...ANY_VALUE, text: total }, '+', current).text};`,
    }[quantifier]();
    const loop = `for (${counter} = ${low.text}; ${counter} <= ${high.text}; ${counter}++)`;
    const start = `${total} = ${Number(quantifier === 'forall')};`;
    const store = `${this.cellText('locals', variable)} = ${stored.text};`;
    return this.finish(`${start} ${loop} { ${this.countTurn()} ${store} ${turn} }`, total);
  }

  statements(statements: readonly Statement[]): string {
    return statements.map((statement) => this.statement(statement)).join(' ');
  }

  /** The number of the cell that an access names in its store, and at which `length` cells begin. */
  address(access: Access, length = 1): Code {
    const fixed = fixedCell(access);
    const index = fixed === undefined ? this.term(access.index) : literal(fixed - access.offset);
    const position = this.integers.within(index, { low: 0, high: access.size - length });
    return fixed !== undefined && position === index ? literal(fixed) : this.plus(position, access.offset);
  }

  /** A clock, counted from 1. With no access it is clock 0. */
  clock(access: Access | undefined): string {
    return access ? this.plus(this.address(access), 1).text : '0';
  }

  term(term: Term): Code {
    const operators = term.kind === 'chain' ? term.rest.length : 1;
    const code = (this.depth += operators) > DEEPEST ? BAIL : this.termCode(term);
    this.depth -= operators;
    return code;
  }

  private termCode(term: Term): Code {
    const { integers } = this;
    switch (term.kind) {
      case 'constant':
        return literal(term.value);
      case 'cell':
        return this.reading(term.access.store, this.address(term.access));
      case 'at':
        return truth(`(state[${term.process}] === ${term.location})`);
      case 'chain':
        return term.rest.reduce(
          (left, [operator, operand]) => integers.binary(left, operator, this.operand(operand)),
          this.operand(term.first),
        );
      case 'if': {
        const [condition, then, otherwise] = [term.condition, term.then, term.otherwise].map((part) => this.term(part));
        return { text: `(${testOf(condition)} ? ${then.text} : ${otherwise.text})`, ...hullOf(then, otherwise) };
      }
      case 'position': {
        const indices = { low: Number(term.indices.low), high: Number(term.indices.high) };
        const index = integers.within(this.term(term.index), indices);
        return indices.low === 0 ? index : integers.binary(index, '-', literal(term.indices.low));
      }
      case 'assign':
        return this.assignment(term);
      case 'copy':
        return this.copy(term);
      case 'setClock': {
        const [clock, source] = [this.clock(term.clock), this.clock(term.source)];
        const { text, low, high } = integers.within(this.term(term.value), { low: 0, high: MOST_CLOCK_VALUE });
        return { text: `workspace.setClock(${clock}, ${source}, ${text})`, low, high };
      }
      case 'call':
        return this.call(term);
      case 'quantified': {
        const text = `${this.callees.quantifier(term)}()`;
        return term.quantifier === 'sum' ? { text, ...ANY_VALUE } : { text, low: 0, high: 1 };
      }
    }
  }

  private operand(term: Term): Code {
    return this.maySplit && isLongCondition(term) ? truth(`(${this.callees.part(term)}() !== 0)`) : this.term(term);
  }

  private statement(statement: Statement): string {
    switch (statement.kind) {
      case 'evaluate':
        return `${this.term(statement.term).text};`;
      case 'local': {
        const { offset, size } = statement;
        const { text } = this.integers.within(this.term(statement.value), this.memory.writable('locals', offset, size));
        if (size === 1) return `${this.cellText('locals', offset)} = ${text};`;
        return `locals.fill(${text}, ${offset}, ${offset + size});`;
      }
      case 'if': {
        const [then, otherwise] = [this.statements(statement.then), this.statements(statement.otherwise)];
        return `if (${testOf(this.term(statement.condition))}) { ${then} } else { ${otherwise} }`;
      }
      case 'while':
        return `while (${testOf(this.term(statement.condition))}) { ${this.countTurn()} ${this.statements(statement.body)} }`;
      case 'return':
        return 'break body;';
    }
  }

  /** Turns are counted in a variable, and taken from the fuel when the function ends. */
  private countTurn(): string {
    this.hasLoop = true;
    return `if (++steps > ${LIMITS.functionSteps}) bail();`;
  }

  private plus(code: Code, constant: number): Code {
    if (constant === 0) return code;
    return code.text === `${code.low}`
      ? literal(code.low + constant)
      : this.integers.binary(code, '+', literal(constant));
  }

  private cellText(store: Store, cell: number | Code): string {
    const address = typeof cell === 'number' ? literal(cell) : cell;
    if (store === 'integers') return `state[${this.plus(address, this.memory.processCount).text}]`;
    if (store === 'constants') return `constants[${address.text}]`;
    if (address.text !== `${address.low}` || !this.isVariable(address.low)) return `locals[${address.text}]`;
    this.variables.add(`local${address.low}`);
    return `local${address.low}`;
  }

  private reading(store: Store, address: Code): Code {
    const range = this.memory.readable(store, address.low, address.high - address.low + 1);
    return range ? { text: this.cellText(store, address), ...range } : BAIL;
  }

  /** A value for one of the cells that `address` may name. It is evaluated twice if those differ in their ranges. */
  private storable(value: Code, store: Store, address: Code): Code {
    const common = this.memory.writable(store, address.low, address.high - address.low + 1);
    if ((value.low >= common.low && value.high <= common.high) || this.memory.areAlike(store, address))
      return this.integers.within(value, common);
    const [held, table] = [this.integers.temporary(), `${store}Ranges`];
    const isWithin = `${held} >= ${table}.lows[${address.text}] && ${held} <= ${table}.highs[${address.text}]`;
    return { text: `(${held} = ${value.text}, ${isWithin} ? ${held} : bail())`, low: value.low, high: value.high };
  }

  /** Evaluates `code` among the `steps`, and gives what stands for its value after that. */
  private held(code: Code, steps: string[]): Code {
    if (code.text === `${code.low}`) return code;
    const text = this.integers.temporary();
    steps.push(`${text} = ${code.text}`);
    return { text, low: code.low, high: code.high };
  }

  private assignment({ target, operator, value, givesOld }: TermOf<'assign'>): Code {
    const steps: string[] = [];
    const address = this.held(this.address(target), steps);
    const operand = this.held(this.term(value), steps);
    const old = operator || givesOld ? this.held(this.reading(target.store, address), steps) : operand;
    const result = this.storable(
      operator ? this.integers.binary(old, operator, operand) : operand,
      target.store,
      address,
    );
    steps.push(`${this.cellText(target.store, address)} = ${result.text}`, ...(givesOld ? [old.text] : []));
    const { low, high }: Range = givesOld ? old : result;
    return { text: `(${steps.join(', ')})`, low, high };
  }

  private copy({ target, source, length }: TermOf<'copy'>): Code {
    const { memory } = this;
    const steps: string[] = [];
    const [to, from] = [target, source].map((access) => this.held(this.address(access, length), steps));
    if (!memory.readable(source.store, from.low, from.high - from.low + length)) return BAIL;
    if (length <= 4) {
      for (let cell = 0; cell < length; cell++) {
        const address = this.plus(to, cell);
        const value = this.storable(this.reading(source.store, this.plus(from, cell)), target.store, address);
        steps.push(`${this.cellText(target.store, address)} = ${value.text}`);
      }
    } else {
      const method = memory.alwaysFits(target.store, to, source.store, from, length) ? 'copy' : 'copyChecked';
      steps.push(`memory.${method}(${target.store}Ranges, ${to.text}, ${source.store}Ranges, ${from.text}, ${length})`);
    }
    return { text: `(${[...steps, 0].join(', ')})`, low: 0, high: 0 };
  }

  private call({ routine, inputs }: TermOf<'call'>): Code {
    const { memory } = this;
    const { parameters, result } = memory.library.routines[routine];
    const values = inputs.map(
      (input, at) => this.integers.within(this.term(input), memory.writable('locals', parameters[at], 1)).text,
    );
    const range = result === undefined ? literal(0) : (memory.readable('locals', result, 1) ?? BAIL);
    const text = `${this.callees.routine(routine)}(${values})`;
    if (!inputs.every(({ kind }) => kind === 'constant') || !this.isShareable(routine))
      return { text, low: range.low, high: range.high };
    const [isMade, given] = this.sharedCall(text);
    return {
      text: `(${isMade} === 0 ? (${isMade} = 1, ${given} = ${text}) : ${given})`,
      low: range.low,
      high: range.high,
    };
  }
}
