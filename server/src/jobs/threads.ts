import { availableParallelism } from 'node:os';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import './pause';

/** More threads than this gain little on one search, so they are used only on request. */
export const THREAD_CAP = 4;

export const defaultThreads = (): number => Math.min(availableParallelism(), THREAD_CAP);

/** Starts `worker.ts`, from any thread. With no `workerData`, it waits for jobs. */
export const startThread = (resourceLimits: ResourceLimits, workerData?: unknown): Worker =>
  new Worker(new URL('./worker.cjs', import.meta.url), { workerData, resourceLimits });
