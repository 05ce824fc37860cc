import { expect, test, vi } from 'vitest';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { asset, number, result } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { connect, setParam } from '../../src/patch/edits.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';

const steady = (level) => ({
  kind: 'sound',
  sampleRate: 48000,
  channels: [new Float32Array(64).fill(level)],
});
const nodes = libraryWith({
  name: 'make',
  outlets: { sound: result('sound', '') },
  params: {
    level: number({ min: 0, max: 1, default: 0.25, about: '' }),
    from: asset('sound', { default: 'any', about: '' }),
  },
  job: ({ params }) => ({ outlets: { sound: steady(params.level) } }),
});
const PATCH = patchOf({ make: 'make', play: 'player~', out: 'output~' }, [
  'make.sound play.sound',
  'play.out out.in',
]);
const at = (level) => setParam(PATCH, 'make.level', level);

/** A resolver whose jobs end when the test says so. */
function workshop() {
  const jobs = [];
  const host = {
    load: async (key) => ({ key, asset: steady(0) }),
    run: ({ settings }, _progress, signal) =>
      new Promise((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason));
        jobs.push({ signal, reject, finish: () => resolve({ outlets: { sound: steady(settings.level) } }) });
      }),
  };
  const resolver = new AssetResolver(nodes, host, 1);
  const resolve = (patch) => resolver.resolve(compile(patch, nodes).graph);
  async function start(patch) {
    const count = jobs.length;
    const done = resolve(patch);
    await vi.waitUntil(() => jobs.length > count, { interval: 1, timeout: 20000 });
    return { ...jobs[count], done };
  }
  async function finish(patch) {
    const job = await start(patch);
    job.finish();
    await job.done;
  }
  const playing = () => resolver.assets().get('play.sound')?.[0].channels[0][0];
  return { jobs, resolver, resolve, start, finish, playing };
}

test('the old result plays until the new one is ready', async () => {
  const { finish, start, playing, resolver } = workshop();
  await finish(PATCH);
  const job = await start(at(0.5));
  expect([playing(), resolver.statusOf('make').state]).toEqual([0.25, 'working']);
  job.finish();
  await job.done;
  expect([playing(), resolver.statusOf('make').state]).toEqual([0.5, 'ready']);
});

test('undo finds its result in the cache', async () => {
  const { finish, resolve, playing, jobs } = workshop();
  await finish(PATCH);
  await finish(at(0.5));
  await resolve(PATCH);
  expect([playing(), jobs.length]).toEqual([0.25, 2]);
});

test('a job that is overtaken is cancelled, and is no fault', async () => {
  const { start, finish, playing } = workshop();
  const first = await start(PATCH);
  await finish(at(0.5));
  expect([first.signal.aborted, await first.done, playing()]).toEqual([true, [], 0.5]);
});

test('a failed job marks its node alone, and the old result plays on', async () => {
  const { finish, start, playing } = workshop();
  await finish(PATCH);
  const job = await start(at(0.5));
  job.reject(new UserError('Too quiet.'));
  expect(await job.done).toMatchObject([{ node: 'make', message: 'Too quiet.' }]);
  expect(playing()).toBe(0.25);
});

test('a failure is forgotten while a new input is being made', async () => {
  const { start, resolver, jobs } = workshop();
  const chain = (level) =>
    patchOf({ first: ['make', { level }], second: 'make' }, ['first.sound second.from']);
  const first = await start(chain(0.25));
  first.finish();
  await vi.waitUntil(() => jobs.length === 2);
  jobs[1].reject(new UserError('Too quiet.'));
  await first.done;
  expect(resolver.statusOf('second')).toEqual({ state: 'failed', message: 'Too quiet.' });
  await start(chain(0.5));
  expect(resolver.statusOf('second').state).toBe('stale');
});

test('a result is stale as soon as anything before it loads, works or fails', async () => {
  const { resolve, resolver, jobs } = workshop();
  const chain = (from) =>
    patchOf({ first: ['make', { from }], second: 'make', third: 'make' }, [
      'first.sound second.from',
      'second.sound third.from',
    ]);
  const states = () => ['first', 'second', 'third'].map((id) => resolver.statusOf(id).state);
  const offered = () => resolver.currentResults('third').map(([outlet]) => outlet);
  const started = (count) => vi.waitUntil(() => jobs.length === count, { interval: 1 });
  const first = resolve(chain('violin'));
  for (const count of [1, 2, 3]) {
    await started(count);
    jobs[count - 1].finish();
  }
  await first;
  expect([states(), offered()]).toEqual([['ready', 'ready', 'ready'], ['sound']]);

  const second = resolve(chain('mine'));
  expect([states(), offered()]).toEqual([['loading', 'stale', 'stale'], []]);
  await started(4);
  expect([states(), offered()]).toEqual([['working', 'stale', 'stale'], []]);
  jobs[3].reject(new UserError('It is silent.'));
  await second;
  expect([states(), offered()]).toEqual([['failed', 'stale', 'stale'], []]);
  expect(resolver.statusOf('third').message).toMatch(/before it failed/);

  await resolve(chain('violin'));
  expect([states(), offered(), jobs.length]).toEqual([['ready', 'ready', 'ready'], ['sound'], 4]);
});

test('an edit elsewhere leaves a result current', async () => {
  const { finish, resolve, resolver } = workshop();
  await finish(PATCH);
  const done = resolve(setParam(PATCH, 'play.loop', false));
  expect(resolver.currentResults('make')).toHaveLength(1);
  await done;
});

test('dropping the spare results keeps one that is about to be claimed again', async () => {
  const { finish, resolve, resolver, jobs } = workshop();
  await finish(PATCH);
  await finish(at(0.5));
  resolve(patchOf({}));
  await Promise.all([resolve(at(0.5)), resolver.dropSpares()]);
  expect(jobs).toHaveLength(2);
  await finish(PATCH);
  expect(jobs).toHaveLength(3);
});

test('a job runs on while its node is folded', async () => {
  const { start, resolve, playing, jobs } = workshop();
  const job = await start(PATCH);
  const done = resolve(fold(PATCH, ['make'], nodes));
  job.finish();
  await done;
  expect([job.signal.aborted, jobs.length, playing()]).toEqual([false, 1, 0.25]);
});

test('a job that feeds itself is refused', async () => {
  const faults = await workshop().resolve(connect(PATCH, { from: 'make.sound', to: 'make.from' }));
  expect(faults[0].message).toContain('wired back into itself');
});

test('a render finishes its jobs first, with the number that a cable brings', async () => {
  const patch = patchOf({ knob: 'slider', make: 'make', play: 'player~', out: 'output~' }, [
    'knob.out make.level',
    'make.sound play.sound',
    'play.out out.in',
  ]);
  expect((await render(patch, { nodes, assets: { any: steady(0) } })).left).toEqual(steady(0.5).channels[0]);
});
