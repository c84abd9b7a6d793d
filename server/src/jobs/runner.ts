import type { Worker } from 'node:worker_threads';
import { Cancelled, InternalError, OutOfBudget } from '../util/errors';
import type { JobInput, JobMessage, JobName, JobResult } from './jobs';
import { errorOf, outOfMemory, type Limits, type Notice, type WorkerMessage } from './messages';
import { startThread } from './threads';

export interface JobOptions {
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  /** Hears what the engines do. */
  readonly log?: (line: string) => void;
  onNotice?(notice: Notice): void;
}

/** A job that overruns its time by this much, in code that does not watch the budget, loses its thread. */
const GRACE_MILLISECONDS = 1_000;
const LONGEST_TIMER = 2 ** 31 - 1;
const STACK_MEGABYTES = 256;
const YOUNG_MEGABYTES = { lean: 6, roomy: 48 };

export type Heap = keyof typeof YOUNG_MEGABYTES;

/** Runs jobs one after another in a worker thread, and starts a new thread whenever the last one is gone. */
export class Runner {
  private static readonly busy = new Set<Runner>();
  private worker: { thread: Worker; megabytes: number } | undefined;
  private isDisposed = false;
  private queue: Promise<unknown> = Promise.resolve();

  /** Work that makes many big integers is faster with a `roomy` heap for new objects. Other work only grows. */
  constructor(private readonly heap: Heap = 'roomy') {}

  /** Starts the thread early, so that it loads while the caller does something else. */
  prepare({ megabytes }: Limits): Worker {
    if (this.worker?.megabytes === megabytes) return this.worker.thread;
    this.stop();
    // The heap's own limit is a backstop: the budget's check comes first, and fails more gently.
    const thread = startThread({
      maxOldGenerationSizeMb: 2 * megabytes + 512,
      maxYoungGenerationSizeMb: YOUNG_MEGABYTES[this.heap],
      stackSizeMb: STACK_MEGABYTES,
    });
    const forget = (): void => void (this.worker?.thread === thread && (this.worker = undefined));
    thread.on('error', forget).on('exit', forget).unref();
    this.worker = { thread, megabytes };
    return thread;
  }

  /** Ends the thread, which gives its memory back. The next job starts another. */
  stop(): void {
    void this.worker?.thread.terminate();
    this.worker = undefined;
  }

  /** Cancels the jobs of every runner. */
  static disposeAll(): void {
    for (const runner of Runner.busy) runner.dispose();
  }

  /** Stops for good: jobs that are still waiting are cancelled. */
  dispose(): void {
    this.isDisposed = true;
    this.stop();
  }

  /** Rejects with one of the types in `util/errors.ts`, whether the job throws or its thread is lost. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, options: JobOptions): Promise<JobResult<Name>> {
    const result = this.queue.then(() =>
      this.perform({ name, input, limits: options.limits, isVerbose: options.log !== undefined }, options),
    );
    this.queue = result.catch(() => undefined);
    return result as Promise<JobResult<Name>>;
  }

  private perform(job: JobMessage, { limits, signal, log, onNotice }: JobOptions): Promise<unknown> {
    if (signal?.aborted || this.isDisposed) return Promise.reject(new Cancelled());
    const thread = this.prepare(limits);
    Runner.busy.add(this);
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        Runner.busy.delete(this);
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        thread.off('message', onMessage).off('error', onError).off('exit', onExit).unref();
      };
      const abandon = (error: Error): void => {
        finish();
        this.stop();
        reject(error);
      };
      const onAbort = (): void => abandon(new Cancelled());
      const onExit = (): void =>
        abandon(
          this.isDisposed ? new Cancelled() : InternalError.from('a worker thread ended in the middle of its job'),
        );
      const onError = (error: Error & { code?: string }): void =>
        abandon(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(limits) : InternalError.from(error));
      const onMessage = (message: WorkerMessage): void => {
        // The job's budget begins only now. On a busy machine, starting the thread could use up all of the grace.
        if (message.kind === 'started') return void timer.refresh();
        if (message.kind === 'log') return log?.(message.line);
        if (message.kind !== 'done' && message.kind !== 'failed') return onNotice?.(message);
        finish();
        if (message.kind === 'done') resolve(message.result);
        else reject(errorOf(message.failure));
      };
      const timer = setTimeout(
        () => abandon(new OutOfBudget(`the time limit of ${limits.seconds} s ran out`)),
        Math.min(LONGEST_TIMER, 1000 * limits.seconds + GRACE_MILLISECONDS),
      );
      signal?.addEventListener('abort', onAbort);
      thread.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(job);
    });
  }
}
