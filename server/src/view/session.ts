import { replayResult, type Replayed } from '../chain/replay';
import { drawingOf, readablePart, type Drawing } from '../formats/diagram/drawing';
import { layOut } from '../formats/diagram/layout';
import { questionText } from '../formats/phrases';
import { writeResults } from '../formats/result-writer';
import { isContest, kindNameOf, type Model } from '../model/models';
import { semanticsOf } from '../semantics/machines';
import { max, min } from '../util/arithmetic';
import type { Budget } from '../util/budget';
import { Refusal } from '../util/errors';
import type { Summary, ViewRequest, ViewRequests } from '../view-protocol';
import { knowledgeOf } from './knowledge';
import { levelTitles } from './levels';
import { PlaySimulator } from './play-simulator';
import { PlayTable } from './play-table';
import { plotOf } from './plot';
import { RunTable } from './run-table';
import { MachineSimulator, type Simulator } from './simulator';
import type { Table } from './table';
import { exportTable } from './table-export';
import { verdictSummary, type Subject } from './verdict';

const MOST_ROWS_AT_ONCE = 500;

/** Serves one result to a panel, a piece at a time. Opening it replays the witness. */
export class ViewSession {
  readonly table: Table | undefined;
  private readonly replayed: Replayed;
  private readonly model: Model;
  private readonly simulator: Simulator;
  private drawing: Drawing | undefined;
  /** The semantics outlive a request, so they spend from whichever budget is current. */
  private readonly current = { tick: (work?: number): void => this.budget.tick(work) };

  constructor(
    private readonly subject: Subject,
    private budget: Budget,
  ) {
    const { result } = subject;
    this.replayed = replayResult(subject.declarations, result, budget);
    const { levels, evidence } = this.replayed;
    const model = (this.model = levels[levels.length - 1].model);
    if (isContest(model)) {
      const strategy = evidence?.kind === 'strategy' ? evidence : undefined;
      this.table = strategy && new PlayTable(model, levels, strategy);
      this.simulator = new PlaySimulator(model, strategy, () => this.budget);
    } else {
      const run = evidence?.kind === 'run' ? evidence : undefined;
      const question = questionText(model, result.question) === '' ? undefined : result.question;
      this.table = run && new RunTable(model, levels, run);
      this.simulator = new MachineSimulator(model, semanticsOf(model, this.current), question, run?.trace);
    }
  }

  summary(): Summary {
    const { model, table } = this;
    return {
      ...verdictSummary(this.subject, this.replayed, table?.rowCount(false) ?? 0n, this.budget),
      name: this.subject.result.name,
      kind: kindNameOf(model),
      table: table && {
        of: table.of,
        columns: table.columns,
        rows: `${table.rowCount(false)}`,
        foldedRows: `${table.rowCount(true)}`,
      },
      levels: levelTitles(this.replayed.levels),
      simulator: isContest(model) ? 'plays' : 'steps',
    };
  }

  async serve(request: ViewRequest, budget: Budget): Promise<ViewRequests[keyof ViewRequests][1]> {
    const { model, table } = this;
    this.budget = budget;
    if (request.name === 'summary') return this.summary();
    if (request.name === 'json') return writeResults([this.subject.result]);
    if (request.name === 'simulate') return this.simulator.simulate(request.argument);
    if (request.name === 'picture')
      return layOut(readablePart((this.drawing ??= drawingOf(model)), request.argument.around));
    if (request.name === 'knowledge' && !isContest(model))
      return knowledgeOf(model, this.subject.result.question, budget);
    if (request.name === 'plot' && table instanceof RunTable && !isContest(model))
      return plotOf(table, semanticsOf(model, budget));
    if (request.name === 'table' && table) return exportTable(table, request.argument);
    if (request.name === 'moment' && table)
      return table.moment(max(0n, min(BigInt(request.argument.index), table.rowCount(false) - 1n)));
    if (request.name === 'rows' && table) {
      const { first, count, folded } = request.argument;
      const length = Number(min(BigInt(Math.min(count, MOST_ROWS_AT_ONCE)), table.rowCount(folded) - BigInt(first)));
      return Array.from({ length }, (_, offset) => table.row(BigInt(first) + BigInt(offset), folded));
    }
    throw new Refusal('This result has no witness to show.');
  }
}
