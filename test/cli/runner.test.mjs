import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { Runner } from '../../server/src/jobs/runner';

/** Its thread says only what a test makes it say. */
class ScriptedRunner extends Runner {
  thread = Object.assign(new EventEmitter(), { postMessage: () => undefined, unref: () => undefined });

  prepare() {
    return this.thread;
  }
}

const limits = { seconds: 2, megabytes: 100 };

afterEach(() => vi.useRealTimers());

/** How a job with a limit of 2 s ends, if its thread begins it and finishes it after these milliseconds. */
async function outcomeOf(untilStart, untilDone) {
  vi.useFakeTimers();
  const runner = new ScriptedRunner();
  const outcome = runner.run('base', 1, { limits }).catch(({ message }) => message);
  await vi.advanceTimersByTimeAsync(untilStart);
  runner.thread.emit('message', { kind: 'started' });
  await vi.advanceTimersByTimeAsync(untilDone);
  runner.thread.emit('message', { kind: 'done', result: 'the result' });
  return outcome;
}

test("a job's time and grace count from when its thread begins it", async () => {
  expect(await outcomeOf(1_500, 2_900)).toBe('the result');
});

test.each([
  ['overruns its grace', 1_500, 3_100],
  ['does not begin in time', 3_100, 0],
])('a job that %s is given up', async (_, untilStart, untilDone) => {
  expect(await outcomeOf(untilStart, untilDone)).toBe('the time limit of 2 s ran out');
});

test('a real thread first says that it has begun', async () => {
  const thread = new Worker(join(root, 'dist', 'worker.cjs'));
  thread.postMessage({ name: 'base', input: 1, limits });
  const [first] = await once(thread, 'message');
  await thread.terminate();
  expect(first).toEqual({ kind: 'started' });
});
