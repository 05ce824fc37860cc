import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { IDLE_MS, WorkerJobRunner } from '../../src/browser/workers/job-runner.ts';
import { MOST_JOBS_AT_ONCE } from '../../src/patch/limits.ts';

let workers;

class FakeWorker {
  requests = [];
  isEnded = false;

  constructor() {
    workers.push(this);
  }

  postMessage(request) {
    this.requests.push(request);
  }

  terminate() {
    this.isEnded = true;
  }

  async finish() {
    this.onmessage({ data: { type: 'done', outcome: this.requests.at(-1) } });
    await vi.advanceTimersByTimeAsync(0);
  }
}

beforeEach(() => {
  workers = [];
  vi.stubGlobal('Worker', FakeWorker);
  vi.useFakeTimers();
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const run = (runner, name, { signal } = new AbortController()) => runner.run(name, () => {}, signal);

test('jobs beyond the limit wait their turn, and one that is cancelled meanwhile never starts', async () => {
  const runner = new WorkerJobRunner();
  for (let i = 0; i < MOST_JOBS_AT_ONCE; i++) run(runner, i);
  const unwanted = new AbortController();
  const cancelled = run(runner, 'cancelled', unwanted).catch((reason) => reason);
  const [next] = ['next', 'last'].map((name) => run(runner, name));
  unwanted.abort('no longer wanted');
  await workers[0].finish();
  expect(await cancelled).toBe('no longer wanted');
  expect(workers.flatMap(({ requests }) => requests)).toHaveLength(MOST_JOBS_AT_ONCE + 1);
  await workers[0].finish();
  expect([await next, workers[0].requests]).toEqual(['next', [0, 'next', 'last']]);
});

test('a worker is ended once it has been idle for a while, but never during a long job', async () => {
  const runner = new WorkerJobRunner();
  run(runner, 'short');
  await workers[0].finish();
  run(runner, 'long');
  await vi.advanceTimersByTimeAsync(2 * IDLE_MS);
  expect(workers).toMatchObject([{ requests: ['short', 'long'], isEnded: false }]);
  await workers[0].finish();
  await vi.advanceTimersByTimeAsync(IDLE_MS);
  expect(workers[0].isEnded).toBe(true);
});
