// The whole cross-synthesis patch, beside Pure Data only tracking the pitch of the same sound at the same hop.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyzeSound } from '../../../src/dsp/analysis/analyze-sound.ts';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { hzToKey } from '../../../src/dsp/core/units.ts';
import { writeWav } from '../../../src/formats/sound/wav-writer.ts';
import { patchOf, render } from '../../support/patches.ts';
import { median, rms } from '../../support/signals.ts';
import { bestOf, check, prepare, printTable, RATE, timePlaying } from '../measure.ts';
import { folder, PdPatch } from '../peers.ts';

/** Each program starts afresh in each round, and plays the lead-in before its clock starts. */
const [LEAD_IN, SECONDS] = [20, 20];

const { left: tune } = await render(patchOf({ player: 'player~', out: 'output~' }, ['player.out out.in']), {
  sampleRate: RATE,
  duration: LEAD_IN + SECONDS,
});
const sound = monoSound(tune, RATE);
writeFileSync(join(folder, 'tune.wav'), writeWav(sound, 32));

function middleKeyOf(samples) {
  const pitches = Array.from(analyzeSound(monoSound(samples, RATE), {}), ({ features }) => features.pitch);
  return hzToKey(median(pitches.filter((pitch) => pitch > 0)));
}
const middleKey = middleKeyOf(tune.subarray(LEAD_IN * RATE));
const verifyKey = (key) =>
  check(Math.abs(key - middleKey) < 1.5, `the median key is ${key}, not ${middleKey}`);

async function timbrel(set, assets) {
  const start = await prepare('thesis/cross-synthesis', set, assets);
  const play = () => {
    const engine = start();
    timePlaying(engine, LEAD_IN);
    return timePlaying(engine, SECONDS);
  };
  const { heard } = play();
  verifyKey(middleKeyOf(heard));
  return () => {
    const played = play();
    check(rms(played.heard) === rms(heard), 'it differs from round to round');
    return played.load;
  };
}

function pureData(points) {
  const pd = new PdPatch();
  pd.object('table tune');
  pd.chain(pd.start, pd.messages('files read -resize tune.wav tune', 'pd dsp 1'));
  const keys = pd.chain(
    pd.start,
    'delay 0',
    'tabplay~ tune',
    `sigmund~ -npts ${points} -hop 256 pitch`,
    'sig~',
  );
  pd.start = pd.chain(pd.start, `delay ${1000 * LEAD_IN}`);
  return pd.timed(keys, SECONDS, SECONDS, (heard) => verifyKey(median(heard.filter((key) => key > 0))));
}

// The longer window is the nearer to Timbrel's, of about 3100 samples. The shorter is the default.
const PEERS = [2048, 1024].map((points) => `\`sigmund~\`, ${points} points`);
const loads = bestOf({
  'Timbrel, the whole patch': await timbrel({ input: 'tune' }, { tune: sound }),
  'Timbrel, with 40 partials': await timbrel({ input: 'tune', 'predict.harmonics': 40 }, { tune: sound }),
  'Timbrel, also converting the recording from 44.1 kHz': await timbrel({}, {}),
  [PEERS[0]]: pureData(2048),
  [PEERS[1]]: pureData(1024),
});
printTable(
  'Cross-synthesis',
  ['Program', '% of a core', ...PEERS.map((peer) => `Times ${peer}`)],
  Object.entries(loads).map(([name, load]) => [name, 100 * load, ...PEERS.map((peer) => load / loads[peer])]),
);
