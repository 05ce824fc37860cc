import { expect, test } from 'vitest';
import { LastPictures } from '../../src/editor/plots/last-pictures.ts';

const PLOT = { layers: [{ mark: 'line', name: 'Level', y: [-12] }] };
const subject = (display = {}, type = 'scope~') => ({
  key: 'a',
  type,
  display: { title: 'Wave', ...display },
});

test('a last picture is not shown for a box that was retyped, or that had left the screen', () => {
  const last = new LastPictures();
  last.keep(subject(), PLOT);
  expect(last.whileStopped(subject())).toEqual({ ...PLOT, tag: 'Stopped' });
  expect(last.whileStopped(subject())).toBe(last.whileStopped(subject()));
  expect(last.whileStopped(subject({}, 'spectrum~')).layers).toEqual([]);
  last.keepOnly((key) => key !== 'a');
  expect(last.whileStopped(subject())).toEqual({ layers: [], caption: 'Wave: press Play' });
});
