import * as fake from 'fake-indexeddb';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Database } from '../../src/browser/storage/database.ts';
import { FileStorage } from '../../src/browser/storage/file-storage.ts';
import { MOST_VERSIONS, PatchStorage } from '../../src/browser/storage/patch-storage.ts';
import { TakeStorage } from '../../src/browser/storage/take-storage.ts';
import { Draft } from '../../src/editor/autosave/draft.ts';
import { eraseExpired } from '../../src/editor/library/expiry.ts';
import { distinguish } from '../../src/editor/library/namesakes.ts';
import { describeNeeds, needsOf } from '../../src/editor/library/needs.ts';
import { describeVersions } from '../../src/patch/changes.ts';
import { libraryReference } from '../../src/patch/references.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';

const [SECOND, MINUTE, DAY] = [1000, 60_000, 86_400_000];

let database;
let patches;
let files;
let troubles;
beforeEach(() => {
  for (const [name, value] of Object.entries(fake)) if (name.startsWith('IDB')) vi.stubGlobal(name, value);
  vi.stubGlobal('indexedDB', new fake.IDBFactory());
  vi.stubGlobal(
    'BroadcastChannel',
    class {
      postMessage() {}
    },
  );
  vi.useFakeTimers({ toFake: ['Date'] });
  troubles = [];
  database = Object.assign(new Database(), { onTrouble: (cause) => troubles.push(cause) });
  [patches, files] = [new PatchStorage(database), new FileStorage(database)];
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const wait = (ms) => vi.setSystemTime(Date.now() + ms);
const boxes = (count) => ({
  nodes: Array.from({ length: count }, (_, i) => ({ id: `osc${i}`, type: 'osc~', x: 0, y: 100 * i })),
  cables: [],
});
const recordOf = (id, patch, writer = 'me') => ({
  id,
  kind: 'patch',
  title: patch.title ?? id,
  text: printPatch(patch),
  changed: Date.now(),
  writer,
});

describe('earlier versions', () => {
  /** Makes each edit after its pause, and gives the versions that are left, the oldest first. */
  async function versionsAfter(first, edits) {
    const draft = new Draft(patches, { forked() {}, written() {} }, first);
    for (const [pause, patch] of edits) {
      wait(pause);
      draft.follow(patch);
    }
    await draft.settled();
    return (await patches.versions(draft.id)).reverse().map(({ text }) => parsePatch(text));
  }

  test('a minute of edits, four minutes away and a deletion of everything leave the edited patch', async () => {
    const edits = [11, 12, 13].map((count) => [20 * SECOND, boxes(count)]);
    expect(await versionsAfter(boxes(10), [...edits, [4 * MINUTE, boxes(0)]])).toEqual([
      boxes(10),
      boxes(13),
    ]);
  });

  test('the state before a pause is one, however small the next edit', async () => {
    const edits = [
      [SECOND, boxes(11)],
      [SECOND, boxes(12)],
      [MINUTE, boxes(13)],
    ];
    expect(await versionsAfter(boxes(10), edits)).toEqual([boxes(10), boxes(12)]);
  });

  test.each([
    ['at once', [0]],
    ['box by box', [19, 18, 17, 16, 15, 14]],
  ])('the state before a large deletion made %s is one, with no pause', async (_, counts) => {
    const edits = [20, ...counts].map((count) => [SECOND, boxes(count)]);
    expect(await versionsAfter(boxes(10), edits)).toEqual([boxes(10), boxes(20)]);
  });

  test('so is that before a long text is wiped', async () => {
    const written = { ...boxes(10), about: 'Breathe in, and sing. '.repeat(20) };
    expect(
      await versionsAfter(boxes(10), [
        [SECOND, written],
        [SECOND, { ...written, about: 'B' }],
      ]),
    ).toEqual([boxes(10), written]);
  });

  test('after everything is deleted, those that differ from the present alike still read differently', () => {
    const tuned = { ...boxes(1), nodes: [{ ...boxes(1).nodes[0], params: { frequency: 330 } }] };
    expect(describeVersions(boxes(0), [tuned, boxes(1)])).toEqual([
      'With osc0',
      'As above, but other settings of osc0',
    ]);
  });

  test('a busy hour does not push out last week', async () => {
    for (let i = 0; i < 2 * MOST_VERSIONS; i++) {
      await patches.save(recordOf('song', { ...boxes(1), about: `state ${i}` }, `writer ${i}`), {
        base: (await patches.find('song'))?.text,
      });
      wait(i < 3 ? 2 * DAY : 20 * SECOND);
    }
    const kept = (await patches.versions('song')).map(({ text }) => parsePatch(text).about);
    expect(kept).toHaveLength(MOST_VERSIONS);
    expect(kept).toEqual(expect.arrayContaining(['state 0', 'state 1', 'state 2', 'state 198']));
  });
});

describe('deleting', () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const reference = libraryReference('take.wav', bytes);
  const record = { reference, kind: 'sound', title: 'take', size: 3, changed: 0 };
  const playing = (title, sound) => ({
    title,
    nodes: [{ id: 'player', type: 'player~', x: 0, y: 0, params: { sound } }],
    cables: [],
  });
  const caution = async (open) => describeNeeds(await needsOf(reference, patches, open));
  const saveReplaced = () =>
    patches.save(recordOf('song', playing('Song', 'violin')), {
      base: printPatch(playing('Song', reference)),
    });

  test('the warning names the open patch, other patches, presets and earlier versions', async () => {
    expect(await caution()).toBe('No patch, preset or earlier version needs it.');
    await saveReplaced();
    expect(await caution()).toBe('An earlier version of "Song" needs it.');
    const presets = [{ name: 'Verse', values: { input: reference } }];
    const controls = [{ name: 'input', targets: ['player.sound'] }];
    await patches.save(recordOf('set', { ...playing('Set', 'violin'), controls, presets }));
    expect(await caution({ id: 'new', title: 'Sketch', patch: playing('Sketch', reference) })).toBe(
      '"Sketch", the preset "Verse" of "Set" and an earlier version of "Song" need it.',
    );
  });

  test('a deleted patch comes back with its versions', async () => {
    await saveReplaced();
    const before = [await patches.list(), await patches.versions('song')];
    await patches.remove('song');
    expect(await patches.list()).toEqual([]);
    expect(await caution()).toBe('An earlier version of the deleted "Song" needs it.');
    await patches.restore('song');
    expect([await patches.list(), await patches.versions('song')]).toEqual(before);
    expect(await patches.listDeleted()).toEqual([]);
  });

  test('a deleted file lasts thirty days, and beyond them for as long as anything plays it', async () => {
    await files.put(record, bytes);
    await saveReplaced();
    await files.remove(reference);
    expect(await files.list()).toEqual([]);
    const bytesAfter = async (days) => {
      wait(days * DAY);
      await eraseExpired(patches, files);
      return files.bytesOf(reference);
    };
    expect(await bytesAfter(40)).toEqual(bytes);
    await patches.remove('song');
    expect(await bytesAfter(29)).toEqual(bytes);
    expect(await bytesAfter(2)).toBeUndefined();
    expect([await patches.listDeleted(), await patches.versions('song')]).toEqual([[], []]);
  });
});

test('patches of one title are numbered by age, with how they differ, and an edit moves no number', async () => {
  for (const [id, count] of [
    ['c', 1],
    ['a', 2],
    ['b', 1],
    ['c', 1],
  ]) {
    wait(MINUTE);
    await patches.save(recordOf(id, { ...boxes(count), title: 'Song' }));
  }
  const all = await patches.list();
  expect(Object.fromEntries(all.map((record) => [record.id, distinguish(record, all)]))).toEqual({
    c: { title: 'Song' },
    a: { title: 'Song (2)', difference: 'With osc1' },
    b: { title: 'Song (3)', difference: 'The same as the first' },
  });
});

describe('a connection that has failed is not used again', () => {
  const lost = () => new DOMException('Connection to Indexed Database server lost.', 'UnknownError');

  test('when it could not be opened', async () => {
    const refusal = vi.spyOn(indexedDB, 'open').mockImplementation(() => {
      throw lost();
    });
    expect(await patches.save(recordOf('song', boxes(1)))).toBe('unstored');
    expect(troubles[0]).toMatch(/storage failed: Connection to Indexed Database server lost/);
    refusal.mockRestore();
    await patches.storeAgain();
    expect(patches.hasUnstored).toBe(false);
    expect(await new PatchStorage(new Database()).list()).toMatchObject([{ id: 'song' }]);
  });

  test('when it is lost without a word', async () => {
    await database.read(async (connection) => {
      connection.transaction = () => {
        throw lost();
      };
    });
    expect(await patches.save(recordOf('song', boxes(1)))).toBe('stored');
    expect(troubles).toEqual([]);
  });
});

test('a take is recovered in order once its tab has gone, and only once', async () => {
  const queues = new Map();
  const locks = {
    request: (name, action) => queues.set(name, Promise.resolve(queues.get(name)).then(action)).get(name),
  };
  const [cut, finished] = [0, 1].map(() => new TakeStorage(database, locks).start());
  const numbers = Array.from({ length: 12 }, (_, i) => i);
  for (const content of numbers) for (const take of [cut, finished]) take.add({ title: 'take', content });
  await finished.discard();
  await expect.poll(() => database.read((connection) => connection.count('takes'))).toBe(12);

  const recovered = [];
  const save = async (parts) => recovered.push(parts.map(({ content }) => content));
  const recoveries = [0, 1].map(() => new TakeStorage(database, locks).recover(save));
  await patches.list();
  expect(recovered).toEqual([]);
  cut.abandon();
  await Promise.all(recoveries);
  expect(recovered).toEqual([numbers]);
});
