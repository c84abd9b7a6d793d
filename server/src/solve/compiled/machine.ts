import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Library, Statement } from '../../model/program';
import { ChannelMoves, ChannelTables } from './channel-moves';
import { EventMoves, EventTables } from './event-moves';
import type { Decider, MoveList } from './move-list';
import { Memory } from './memory';
import { CompiledNetwork } from './network';
import { CompiledProgram } from './program';
import { Packing } from './packing';
import { MOST, type Range } from './integer-code';
import { memoized } from '../../util/data';
import { EXTRA_CELLS, StateLayout } from './state-layout';
import { Workspace } from './workspace';

/** TChecker declares its locals in statements, and does not list them. */
function localsDeclaredIn(statements: readonly Statement[]): number {
  return statements.reduce((count, statement) => {
    if (statement.kind === 'local') return Math.max(count, statement.offset + statement.size);
    if (statement.kind === 'while') return Math.max(count, localsDeclaredIn(statement.body));
    return statement.kind === 'if'
      ? Math.max(count, localsDeclaredIn(statement.then), localsDeclaredIn(statement.otherwise))
      : count;
  }, 0);
}

const localCountOf = ({ library, edges }: Network): number =>
  edges.reduce((count, { statements }) => Math.max(count, localsDeclaredIn(statements)), library.locals.length);

/** A timed machine whose discrete states are vectors, with the code that works on them. */
export class CompiledMachine {
  readonly layout: StateLayout;
  readonly workspace: Workspace;
  /** A timed automaton has no code to compile. */
  readonly network: CompiledNetwork | undefined;
  private readonly programs = new WeakMap<Library, CompiledProgram>();
  private tables: ChannelTables | EventTables | undefined;

  constructor(readonly machine: TimedMachine) {
    this.layout = new StateLayout(machine);
    this.workspace = new Workspace(this.layout.length, machine.clocks.length);
    this.network =
      machine.kind === 'network'
        ? new CompiledNetwork(
            machine,
            this.programOf(machine.library, localCountOf(machine)),
            this.workspace,
            this.layout,
          )
        : undefined;
  }

  /** Packs the locations and the integers and, if a search `hasExtraCells`, those too. */
  readonly packingOf = memoized((hasExtraCells: boolean) => {
    const extra = new Array<Range>(EXTRA_CELLS).fill({ low: 0, high: hasExtraCells ? MOST : 0 });
    return new Packing([...this.layout.ranges, ...extra], this.workspace);
  });

  /** A list for the moves of a network. `decide` says who joins a move where that depends on the clocks. */
  newMoveList(network: CompiledNetwork, decide: Decider): MoveList {
    const tables = (this.tables ??=
      network.network.dialect === 'UPPAAL' ? new ChannelTables(network) : new EventTables(network));
    return tables instanceof ChannelTables
      ? new ChannelMoves(network, tables, decide)
      : new EventMoves(network, tables, decide);
  }

  /** Compiles code that calls the functions of this library. */
  programOf(library: Library, localCount = library.locals.length): CompiledProgram {
    const { layout, workspace, programs } = this;
    let program = programs.get(library);
    if (program) return program;
    const memory = new Memory(workspace.state, layout.processCount, layout.integers, library, localCount);
    programs.set(library, (program = new CompiledProgram(workspace, memory)));
    return program;
  }
}

const compiled = new WeakMap<TimedMachine, CompiledMachine>();

/** All the searches of one machine share its code. None may expect the workspace to be as it left it after a pause. */
export function compiledMachineOf(machine: TimedMachine): CompiledMachine {
  if (!compiled.has(machine)) compiled.set(machine, new CompiledMachine(machine));
  return compiled.get(machine) as CompiledMachine;
}
