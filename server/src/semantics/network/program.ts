import type { Constraint } from '../../model/constraint';
import type { Condition, Network } from '../../model/network';
import type { Access, Statement, Term } from '../../model/program';
import type { Budget } from '../../util/budget';
import type { Control, Int, Requirement, Update } from '../semantics';
import { EvaluationFault, OPERATORS, constantValue, toInt } from './operators';

type Evaluator = (control: Control) => Int;
/** Changes the integers of `control` in place, and appends what it does to clocks. */
export type Action = (control: Int[], updates: Update[]) => void;

/** Turns a network's expressions and statements into closures. They throw `EvaluationFault`. */
export class ProgramCompiler {
  private readonly locals: Int[] = [];
  private readonly lows: Int[];
  private readonly highs: Int[];

  constructor(
    private readonly network: Network,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {
    this.lows = network.integers.map(({ low }) => toInt(low));
    this.highs = network.integers.map(({ high }) => toInt(high));
  }

  condition({ tests, clockTests, text }: Condition, what: string): (control: Control) => Requirement {
    const checks = tests.map((test) => this.term(test));
    const failure = `${what} ${text} is false`;
    const parts = clockTests.map(({ clock, comparison, bound }) => {
      const [cell, limit] = [this.cell(clock), this.term(bound)];
      return (control: Control): Constraint => ({ register: cell(control), comparison, value: BigInt(limit(control)) });
    });
    const isFixed = clockTests.every(
      ({ clock, bound }) => fixedCell(clock) !== undefined && constantValue(bound) !== undefined,
    );
    const fixed = isFixed ? parts.map((part) => part([])) : undefined;
    return (control) => {
      for (const check of checks) if (check(control) === 0) return failure;
      return fixed ?? parts.map((part) => part(control));
    };
  }

  statements(statements: readonly Statement[]): Action {
    const actions = statements.map((statement) => this.statement(statement));
    return (control, updates) => {
      for (const action of actions) action(control, updates);
    };
  }

  private statement(statement: Statement): Action {
    switch (statement.kind) {
      case 'assign':
        return this.assignment(statement.target, statement.value);
      case 'local': {
        const value = this.term(statement.value);
        const { offset, size } = statement;
        while (this.locals.length < offset + size) this.locals.push(0);
        return (control) => void this.locals.fill(value(control), offset, offset + size);
      }
      case 'if': {
        const condition = this.term(statement.condition);
        const [then, otherwise] = [this.statements(statement.then), this.statements(statement.otherwise)];
        return (control, updates) => (condition(control) !== 0 ? then : otherwise)(control, updates);
      }
      case 'while': {
        const [condition, body] = [this.term(statement.condition), this.statements(statement.body)];
        return (control, updates) => {
          while (condition(control) !== 0) {
            this.budget.tick();
            body(control, updates);
          }
        };
      }
    }
  }

  private assignment(target: Access, term: Term): Action {
    const [cell, evaluate] = [this.cell(target), this.term(term)];
    if (target.store === 'locals') return (control) => void (this.locals[cell(control)] = evaluate(control));
    if (target.store === 'clocks') {
      return (control, updates) => {
        const [register, value] = [cell(control), evaluate(control)];
        if (value < 0) throw new EvaluationFault(`clock ${this.network.clocks[register]} is set to ${value}`);
        const earlier = updates.findIndex((update) => update.register === register);
        updates[earlier < 0 ? updates.length : earlier] = {
          register,
          sets: true,
          value: value === 0 ? 0n : BigInt(value),
        };
      };
    }
    const firstInteger = this.network.processes.length;
    return (control) => {
      const index = cell(control);
      const value = evaluate(control);
      if (value < this.lows[index] || value > this.highs[index]) {
        const { name, low, high } = this.network.integers[index];
        throw new EvaluationFault(`${name} is set to ${value}, outside its range ${low}..${high}`);
      }
      control[firstInteger + index] = value;
    };
  }

  private cell(access: Access): (control: Control) => number {
    const fixed = fixedCell(access);
    if (fixed !== undefined) return () => fixed;
    const index = this.term(access.index);
    return (control) => {
      const position = index(control);
      if (position >= 0 && position < access.size) return access.offset + Number(position);
      throw new EvaluationFault(`${access.name}[${position}] is used, but its indices are 0..${access.size - 1}`);
    };
  }

  private term(term: Term): Evaluator {
    switch (term.kind) {
      case 'constant': {
        const value = toInt(term.value);
        return () => value;
      }
      case 'cell': {
        const cell = this.cell(term.access);
        const firstInteger = this.network.processes.length;
        if (term.access.store === 'locals') return (control) => this.locals[cell(control)];
        return (control) => control[firstInteger + cell(control)];
      }
      case 'if': {
        const [condition, then, otherwise] = [term.condition, term.then, term.otherwise].map((part) => this.term(part));
        return (control) => (condition(control) !== 0 ? then : otherwise)(control);
      }
      case 'chain': {
        const first = this.term(term.first);
        const rest = term.rest.map(([operator, operand]) => ({
          apply: OPERATORS[operator],
          operand: this.term(operand),
          stopsAtZero: operator === '&&',
        }));
        return (control) => {
          let value = first(control);
          for (const { apply, operand, stopsAtZero } of rest) {
            if (value !== 0 || !stopsAtZero) value = apply(value, operand(control));
          }
          return value;
        };
      }
    }
  }
}

/** The cell that an access always names, if its index is a constant in range. */
export function fixedCell({ index, offset, size }: Access): number | undefined {
  const position = constantValue(index);
  return position !== undefined && position >= 0n && position < size ? offset + Number(position) : undefined;
}
