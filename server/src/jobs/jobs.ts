import { analyse } from '../chain/analyse';
import { takeTurn, type SharedFailure, type Turn, type TurnListener } from '../chain/answer';
import { carryUp } from '../chain/carry';
import { replayResult } from '../chain/replay';
import type { Inquiry } from '../chain/result';
import { reduce, type ReductionOptions } from '../chain/route';
import type { Assurance } from '../check/assurance';
import { readablePicture } from '../formats/diagram/picture';
import { exportAs } from '../formats/export';
import { writeDeclaration, writeDeclarations } from '../formats/tca-writer';
import type { ReadJob } from '../language/read';
import { isQbfOrGame, type Declaration, type Model } from '../model/models';
import type { Destination, ExportFormat } from '../protocol';
import { baseAutomaton } from '../reduce/gadget';
import type { Effort } from '../solve/stack/bounds';
import type { Budget } from '../util/budget';
import { sameData } from '../util/data';
import { PlayTable } from '../view/play-table';
import { reportOf, tableLines } from '../view/report';
import { ViewSession } from '../view/session';
import type { Subject } from '../view/verdict';
import type { ViewRequest } from '../view-protocol';
import type { Limits, Notice } from './messages';
import { workerPoolOf } from './worker-pool';

/** A worker serves at most one panel. */
let session: ViewSession | undefined;

export interface ReductionJob {
  readonly source: Declaration;
  readonly to: Destination;
  readonly options: ReductionOptions;
  readonly takenNames: readonly string[];
  /** `last` stands alone, with no link; `steps` follow the source, and `chain` includes it. */
  readonly output: 'last' | 'steps' | 'chain';
  /** Writes the last declaration alone under this name, linked straight to the source. */
  readonly replacing?: string;
}

function reductionText({ source, to, options, takenNames, output, replacing }: ReductionJob, budget: Budget): string {
  const steps = reduce(source, to, options, takenNames, budget);
  const { name, model } = steps.at(-1) ?? source;
  if (replacing !== undefined) return writeDeclaration({ name: replacing, model, from: source.name });
  if (output === 'last') return writeDeclarations([{ name, model }]);
  const keepsSource = output === 'chain' && source.model.kind !== 'network';
  return writeDeclarations(keepsSource ? [{ name: source.name, model: source.model }, ...steps] : steps);
}

/** Checks a saved result, and reads its run back as a strategy if it derives from a game or formula. */
function replay({ declarations, result }: Subject, budget: Budget): { assurance: Assurance; readBack: string[] } {
  const { levels, evidence, assurance } = replayResult(declarations, result, budget);
  const [root] = levels;
  const { question } = result;
  const lifted =
    evidence?.kind === 'run' && isQbfOrGame(root.model) && question.kind === 'target'
      ? carryUp(levels, evidence, question, budget)
      : undefined;
  if (lifted?.kind !== 'strategy' || !isQbfOrGame(root.model)) return { assurance, readBack: [] };
  return {
    assurance,
    readBack: [
      `It reads back as this strategy for ${root.name}:`,
      ...tableLines(new PlayTable(root.model, [root], lifted)),
    ],
  };
}

export interface SolveJob extends Turn {
  /** The most threads that the question may keep busy, counting this one. */
  readonly threads: number;
  /** Shared with the caller. It holds 1 while a second thread is running the less likely engines. */
  readonly secondThread: Int32Array;
  readonly isSecond?: boolean;
}

let lastNetwork: Model | undefined;

/** Each job brings its own copy of a network. With the last job's in its place, the code that was compiled for that is used again. */
function withKnownNetwork(declaration: Declaration): Declaration {
  if (declaration.model.kind !== 'network') return declaration;
  if (!lastNetwork || !sameData(lastNetwork, declaration.model)) lastNetwork = declaration.model;
  return { ...declaration, model: lastNetwork };
}

function solve(sent: SolveJob, budget: Budget, notify: (notice: Notice) => void): SharedFailure | undefined {
  const job = { ...sent, declarations: sent.declarations.map(withKnownNetwork) };
  const { threads, secondThread, isSecond } = job;
  const pool = workerPoolOf(() => threads - 1 - Atomics.load(secondThread, 0), budget.watcher.log);
  const startSecond = (): void => {
    Atomics.store(secondThread, 0, 1);
    notify({ kind: 'second thread' });
  };
  const answered: TurnListener['answered'] = (result, later) => notify({ kind: 'answered', result, later });
  if (isSecond || threads === 1) return takeTurn(job, { answered, isSecond }, budget);
  return takeTurn(job, { answered, startSecond }, budget.with({ pool }));
}

/** Everything that runs in a worker thread. Inputs and results are plain data. */
export const JOBS = {
  /** The parsers are large, so only a thread that reads loads them. */
  read: async (job: ReadJob) => (await import('../language/read')).readAsData(job),
  solve,
  analyse: (job: { declaration: Declaration; source?: Declaration; effort: Effort }, budget: Budget) =>
    analyse(job.declaration, job.source, job.effort, budget),
  reduce: reductionText,
  base: (rounds: number): string => writeDeclarations([{ name: `Base${rounds}`, model: baseAutomaton(rounds) }]),
  export: (
    job: { declaration: Declaration; format: ExportFormat; labels?: readonly string[]; inquiries?: readonly Inquiry[] },
    budget: Budget,
  ) => exportAs(job.declaration, job.format, job.labels, budget, job.inquiries),
  replay,
  report: (job: Subject & { wide?: boolean }, budget: Budget): string[] =>
    reportOf(new ViewSession(job, budget), job.wide),
  picture: (job: { model: Model; around: readonly number[] }) => readablePicture(job.model, job.around),
  open: (subject: Subject, budget: Budget): void => void (session = new ViewSession(subject, budget)),
  /** Undefined if nothing has been opened, as after a restart of the worker. */
  view: (request: ViewRequest, budget: Budget) => session?.serve(request, budget),
};

type Jobs = typeof JOBS;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export interface JobMessage {
  readonly name: JobName;
  readonly input: unknown;
  readonly limits: Limits;
  /** Someone wants to hear what the engines do. */
  readonly isVerbose: boolean;
}
