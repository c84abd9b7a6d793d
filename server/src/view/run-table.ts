import type { RunEvidence } from '../chain/evidence';
import type { Level } from '../chain/lineage';
import { counted } from '../formats/problem';
import type { Machine } from '../model/models';
import type { State } from '../semantics/semantics';
import type { Column, Moment, Row } from '../view-protocol';
import type { Trace } from '../witness/replay';
import { runLength, type Run } from '../witness/run';
import { MachineWords } from './describe';
import { foldedRowAt, foldedRowOf, foldedRows, type FoldedRow } from './folding';
import { ChainReader } from './levels';
import { MOST_COLUMNS, changes, type Table } from './table';

export class RunTable implements Table {
  readonly of = 'steps';
  readonly columns: Column[];
  readonly trace: Trace;
  /** Undefined if the run was never laid out, and so has no blocks to fold. */
  readonly run: Run | undefined;
  private readonly words: MachineWords;
  private readonly chain: ChainReader;
  /** The level of the stack automaton that this machine packs, or -1. */
  private readonly stackLevel: number;

  constructor(machine: Machine, levels: readonly Level[], { witness, trace }: RunEvidence) {
    this.trace = trace;
    this.run = runLength(witness.run) === trace.length ? witness.run : undefined;
    this.words = new MachineWords(machine);
    this.chain = new ChainReader(levels, trace);
    const level = levels.slice(0, -1).findIndex(({ model }) => model.kind === 'stack');
    const stack = level >= 0 && this.chain.stateAt(level, trace.stateAt(0n)) ? levels[level].model : undefined;
    this.stackLevel = stack ? level : -1;
    const decoded = stack?.kind === 'stack' ? new MachineWords(stack).columns.slice(1) : [];
    this.columns = [...this.words.columns, ...decoded.map((column): Column => ({ ...column, role: 'decoded' }))].slice(
      0,
      MOST_COLUMNS,
    );
  }

  rowCount(folded: boolean): bigint {
    return 1n + (folded && this.run ? foldedRows(this.run) : this.trace.length);
  }

  cells(state: State): string[] {
    const decoded = this.stackLevel < 0 ? [] : (this.chain.stateAt(this.stackLevel, state)?.values ?? []);
    return [...this.words.cells(state), ...decoded.map(String)].slice(0, MOST_COLUMNS);
  }

  row(position: bigint, folded: boolean): Row {
    const { trace, run } = this;
    const { index, depth, fold }: FoldedRow =
      folded && run && position > 0n ? foldedRowAt(run, position - 1n) : { index: position, depth: 0 };
    const before = index > 0n ? this.cells(trace.stateAt(index - (fold ? fold.turns * fold.steps : 1n))) : undefined;
    const cells = this.cells(trace.stateAt(index));
    const common = { index: `${index}`, cells, changed: changes(cells, before), depth };
    if (fold) {
      const body = fold.steps === 1n ? '' : ` of these ${counted(fold.steps, 'step')}`;
      return { ...common, folded: true, action: counted(fold.turns, 'more turn') + body };
    }
    if (index === 0n) return { ...common, action: 'start' };
    return { ...common, action: this.words.step(trace.stepAt(index - 1n)), heading: this.chain.heading(index - 1n) };
  }

  moment(index: bigint): Moment {
    const { trace, run } = this;
    const row = index === 0n || !run ? index - 1n : foldedRowOf(run, index);
    return {
      ...this.words.place(trace.stateAt(index), index === 0n ? [] : trace.stepAt(index - 1n).edges),
      foldedRow: row === undefined ? undefined : `${row + 1n}`,
      levels: this.chain.moment(index),
    };
  }
}
