import type { Result } from '../chain/result';
import type { Meter } from '../util/budget';
import {
  BadProof,
  BadWitness,
  Cancelled,
  InternalError,
  ModelFault,
  OutOfBudget,
  QueryFault,
  Unsupported,
  UserError,
  classified,
} from '../util/errors';

export interface Limits {
  readonly seconds: number;
  readonly megabytes: number;
  /** The most threads that one question may keep busy. By default, `defaultThreads()`. */
  readonly threads?: number;
  readonly symmetry?: boolean;
}

/** An error's class does not survive the trip between threads, so it travels by name. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly line?: number;
  readonly site?: number;
}

/** How far a job has come, and what it has added to the process. */
export interface Usage extends Readonly<Meter> {
  readonly megabytes: number;
}

/** What a job says before it ends. `later` is the index of a later query that a turn has answered on its way. */
export type Notice =
  | { readonly kind: 'usage'; readonly usage: Usage }
  | { readonly kind: 'log'; readonly line: string }
  | { readonly kind: 'answered'; readonly result: Result; readonly later?: number }
  | { readonly kind: 'second thread' };

export type WorkerMessage =
  | Notice
  | { readonly kind: 'started' }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'failed'; readonly failure: Failure };

export const outOfMemory = ({ megabytes }: Limits): OutOfBudget =>
  new OutOfBudget(`the memory limit of ${megabytes} MB was reached`);

export function failureOf(thrown: unknown): Failure {
  const error = classified(thrown);
  const { name, message, stack } = error;
  return { name, message, stack, ...(error instanceof ModelFault && { line: error.line, site: error.site }) };
}

const ERROR_TYPES = {
  UserError,
  ModelFault,
  BadWitness,
  BadProof,
  OutOfBudget,
  Unsupported,
  Cancelled,
  QueryFault,
  InternalError,
};

export function errorOf(failure: Failure): Error {
  return Object.assign(new ERROR_TYPES[failure.name as keyof typeof ERROR_TYPES](failure.message), failure);
}
