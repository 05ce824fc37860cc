import { expect, test } from 'vitest';
import { readPacket } from '../../src/formats/osc/packet.ts';

const read = (hex) => readPacket(Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex')));
/** "/tone" */
const ADDRESS = '2f746f6e 65000000';

test.each([
  ['nothing', '', []],
  ['a float', '43dc0000', [440]],
  ['floats that also spell "?" and "A@"', '3f000000 41400000', [0.5, 12]],
  ['integers', '0000003c fffffff9 00000000', [60, -7, 0]],
  ['a word, which keeps its place', '68656c6c 6f000000 bfa00000', [Number.NaN, -1.25]],
])('a message with no type tags may hold %s', (_, hex, numbers) => {
  expect(read(ADDRESS + hex)).toEqual([{ due: 0, messages: [{ address: '/tone', numbers }] }]);
});

test('a bundle may mix messages with and without tags', () => {
  const head = '2362756e 646c6500 00000000 00000001';
  const [{ messages }] = read(`${head} 0000000c ${ADDRESS} 43dc0000 00000010 ${ADDRESS} 2c690000 00000003`);
  expect(messages.map(({ numbers }) => numbers)).toEqual([[440], [3]]);
});

test('an argument that is cut short is still a bad packet', () => {
  expect(read(`${ADDRESS} 43dc`)).toBeUndefined();
});
