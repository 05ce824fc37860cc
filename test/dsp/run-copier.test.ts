import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RunCopier } from '../../src/dsp/core/run-copier.ts';

test('any run is copied as it lies, with silence after the end', () => {
  const samples = Float32Array.from({ length: 10000 }, (_, i) => i + 1);
  const copier = new RunCopier(samples, 128);
  const edges = fc.integer({ min: -130, max: 2 }).chain((off) => fc.constantFrom(4096 + off, 10000 + off));
  fc.assert(
    fc.property(fc.oneof(fc.nat(20000), edges), fc.nat(128), (first, count) => {
      const out = new Float32Array(140).fill(-1);
      copier.read(first, out, 5, count);
      expect(out).toEqual(out.map((_, i) => (i >= 5 && i < 5 + count ? (samples[first + i - 5] ?? 0) : -1)));
    }),
  );
});
