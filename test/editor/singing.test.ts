import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { withMicrophone } from '../../src/editor/shell/singing.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { patchOf } from '../support/patches.ts';

const CHAIN = patchOf({ player: 'player~', ear: 'analyzer~', bank: 'sinusoids~', out: 'output~' }, [
  'player.out ear.in',
  'ear.partials bank.partials',
  'bank.out out.in',
]);

/** What the microphone reaches in the engine, whatever subpatches lie between. */
function fedByMicrophone(patch) {
  const { graph, faults } = compile(withMicrophone(patch), library);
  expect(faults).toEqual([]);
  return graph.cables.filter(({ from }) => from.includes('microphone')).map(({ to }) => to.split('/').at(-1));
}

test.each([[['ear']], [['player']], [['player', 'ear']], [['player', 'ear', 'bank', 'out']]])(
  'with %j folded away, once or twice, the microphone reaches the analyser',
  (ids) => {
    const once = fold(CHAIN, ids, library);
    for (const patch of [once, fold(once, ['subpatch'], library)]) {
      expect(fedByMicrophone(patch)).toEqual(['ear.in']);
      const sung = withMicrophone(patch);
      expect(withMicrophone(sung)).toBe(sung);
    }
  },
);

test('the recording that the `input` control sets is the one replaced, at any depth', () => {
  const patch = {
    ...patchOf({ drums: 'player~', voice: 'player~', ear: 'analyzer~', out: 'output~' }, [
      'drums.out out.in',
      'voice.out ear.in',
    ]),
    controls: [{ name: 'input', targets: ['voice.sound'] }],
  };
  expect(fedByMicrophone(fold(patch, ['voice', 'ear'], library))).toEqual(['ear.in']);
});

test('an analyser that hears nothing gets the microphone, and the speakers do not', () => {
  expect(fedByMicrophone(fold(patchOf({ ear: 'analyzer~', out: 'output~' }), ['ear'], library))).toEqual([
    'ear.in',
  ]);
  expect(withMicrophone(patchOf({ amp: 'gain~', out: 'output~' }))).toBeUndefined();
});
