// Checks the built command's bridge against liblo's tools, over UDP on loopback. It needs liblo-tools.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { NUMBER_TYPES } from '../../src/formats/osc/message.ts';
import { readPacket, writePacket } from '../../src/formats/osc/packet.ts';
import { ROOT } from '../../src/node/paths.ts';
import { knock, portsOf, udpSocket } from '../support/osc.ts';

if (spawnSync('oscsend').error) {
  console.error('This check needs oscsend, oscsendfile and oscdump. Install liblo-tools.');
  process.exit(1);
}

const spare = await udpSocket();
await new Promise((resolve) => spare.close(resolve));
const dump = spawn('oscdump', ['-L', spare.port]);
const flags = ['--port', 0, '--no-open', '--osc-in', 0, '--osc-out', spare.port];
const timbrel = spawn(process.execPath, [join(ROOT, 'dist/cli/timbrel.js'), ...flags]);
const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
process.on('exit', () => {
  for (const child of [dump, timbrel]) child.kill();
  rmSync(folder, { recursive: true });
});
setTimeout(() => assert.fail('A packet never came.'), 60_000);

const ports = await portsOf(timbrel);
const page = knock(ports.web);
await page.next();

async function expectHeard(tool, words, messages) {
  execFileSync(tool, ['127.0.0.1', ports.osc, ...words]);
  assert.deepEqual(readPacket(await page.next())[0].messages, messages);
  console.log(`${tool} → Timbrel: ${messages.map(({ address }) => address).join(' ')}`);
}

const types = '/a/[bc] ihfdsScmTFNI -7 5000000000 0.5 -1.25 hello 12.5 x 00903c7f'.split(' ');
await expectHeard('oscsend', types, [
  { address: '/a/[bc]', numbers: [-7, 5e9, 0.5, -1.25, NaN, 12.5, NaN, NaN, 1, 0, NaN, NaN] },
]);
await expectHeard('oscsend', ['/cue/next'], [{ address: '/cue/next', numbers: [] }]);
writeFileSync(join(folder, 'bundle'), '00000001.00000000 /x f 0.5\n00000001.00000000 /y i 2\n');
await expectHeard(
  'oscsendfile',
  [join(folder, 'bundle')],
  [
    { address: '/x', numbers: [0.5] },
    { address: '/y', numbers: [2] },
  ],
);

const lines = createInterface({ input: dump.stdout })[Symbol.asyncIterator]();
async function expectDumped(messages, expected) {
  page.socket.send(writePacket(messages));
  // Each line starts with a time tag.
  for (const line of expected) assert.equal((await lines.next()).value.replace(/^\S+ /, ''), line);
  console.log(`Timbrel → oscdump: ${expected.join('; ')}`);
}

await expectDumped(
  [{ address: '/all', numbers: [0.5, -3, 1e-3, 1, 2.5], types: NUMBER_TYPES }],
  ['/all fidTs 0.500000 -3 0.001000 #T "2.5"'],
);
await expectDumped(
  [
    { address: '/f/pitch', numbers: [440], types: ['float'] },
    { address: '/f/onset', numbers: [1], types: ['integer'] },
  ],
  ['/f/pitch f 440.000000', '/f/onset i 1'],
);
process.exit(0);
