// A thousand sines with new frequencies and amplitudes every 128 samples, beside Csound and Pure Data.
import { render } from '../../support/patches.ts';
import { rms, worstSpur } from '../../support/signals.ts';
import { bestOf, check, prepare, printTable, RATE, timePlaying } from '../measure.ts';
import { PdPatch, timedCsound } from '../peers.ts';

const [COUNT, FIRST, SPACING, AMPLITUDE, SECONDS] = [1000, 50, 19.37, 0.001, 5];
const LEAD_IN = 20;
const BLOCK_MS = 128000 / RATE;

/** Only if all the partials sound do their powers add up to this. */
function verify(heard) {
  const expected = AMPLITUDE * Math.sqrt((COUNT / 2) * (0.75 ** 2 + 0.25 ** 2 / 2));
  const level = rms(heard.subarray(RATE / 3));
  check(Math.abs(level / expected - 1) < 0.15, `the level is ${level}, not ${expected}`);
}

function pureData() {
  const pd = new PdPatch();
  const blocks = pd.chain(pd.start, `metro ${BLOCK_MS}`, 'f');
  pd.wire(pd.chain(blocks, '+ 1'), blocks, 1);
  const swing = (hertz, depth, centre) =>
    pd.chain(blocks, `* ${(2 * Math.PI * hertz * BLOCK_MS) / 1000}`, 'sin', `* ${depth}`, `+ ${centre}`);
  const ramp = (source, factor) => pd.chain(source, `* ${factor}`, `pack 0 ${BLOCK_MS + 0.001}`, 'line~');
  const [vibrato, tremolo] = [swing(5, 0.005, 1), swing(3, 0.25, 0.75)];
  for (let k = 0; k < COUNT; k++) {
    const scaled = pd.chain(ramp(vibrato, FIRST + k * SPACING), 'osc~', '*~');
    pd.wire(ramp(tremolo, AMPLITUDE), scaled, 1);
    pd.chain(scaled, 'throw~ sum');
  }
  return pd.timed(pd.object('catch~ sum'), SECONDS, SECONDS, verify);
}

const ORCHESTRA = `
giSine ftgen 0, 0, 4096, 10, 1
giSteadyHertz ftgen 0, 0, 1024, -7, ${FIRST}, 1024, ${FIRST + 1024 * SPACING}
giSteadyLevels ftgen 0, 0, 1024, -7, ${AMPLITUDE}, 1024, ${AMPLITUDE}
giHertz ftgen 0, 0, 1024, -7, 0, 1024, 0
giLevels ftgen 0, 0, 1024, -7, 0, 1024, 0
instr 1
  kTurn = 2 * $M_PI * timeinsts()
  vcopy giHertz, giSteadyHertz, ${COUNT}
  vcopy giLevels, giSteadyLevels, ${COUNT}
  vmult giHertz, 1 + 0.005 * sin(5 * kTurn), ${COUNT}
  vmult giLevels, 0.75 + 0.25 * sin(3 * kTurn), ${COUNT}
  out adsynt2:a(1, 1, giSine, giHertz, giLevels, ${COUNT})
endin
`;

// The peers' cost of starting is left out, so V8's work is too.
const engine = (await prepare('bench/partials'))();
timePlaying(engine, LEAD_IN);
const loads = bestOf({
  Timbrel() {
    const { load, heard } = timePlaying(engine, SECONDS);
    verify(heard);
    return load;
  },
  'Csound `adsynt2`, frequencies stepped': timedCsound(ORCHESTRA, SECONDS, verify),
  'Pure Data `osc~` and `line~`': pureData(),
});
printTable(
  '1000 partials',
  ['Program', '% of a core', 'ns per partial and sample', 'Times as long as Timbrel'],
  Object.entries(loads).map(([name, load]) => [
    name,
    100 * load,
    (1e9 * load) / RATE / COUNT,
    load / loads.Timbrel,
  ]),
);

const STEADY = { 'vibrato.low': 1, 'vibrato.high': 1, 'tremolo.low': 0.5, 'tremolo.high': 0.5, count: 1 };
const spurs = [];
for (const hertz of [51, 997, 15014]) {
  const { left } = await render('bench/partials', { set: { ...STEADY, 'series.first': hertz }, duration: 2 });
  spurs.push([String(hertz), worstSpur(left, [hertz], RATE)]);
}
printTable('One steady partial', ['Hz', 'Worst spur, dB'], spurs);
