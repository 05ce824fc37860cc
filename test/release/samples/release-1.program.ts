// Compiled and never run. It names each type, field and argument that release one's package has.
import type * as InNode from 'timbrel';
import * as authoring from 'timbrel/authoring';
import type * as InPage from 'timbrel/browser';
import { encodeWav, loadPatch, mount, render } from 'timbrel/browser';

export type Types = [
  [InNode.Sound, InNode.PatchSource, InNode.LoadOptions, InNode.LoadedPatch, InNode.AssetSource],
  [InNode.Settings, InNode.PlayOptions, InNode.RenderOptions],
  [InPage.Sound, InPage.PatchSource, InPage.LoadOptions, InPage.LoadedPatch, InPage.AssetSource],
  [InPage.Settings, InPage.PlayOptions, InPage.RenderOptions, InPage.MountedPatch],
  [authoring.Sound, authoring.NodeDefinition, authoring.Processor],
];

const { asset, choice, features, list, noise, notes, number, partials, result } = authoring;
const { BLOCK, defineNode, setPartialCount, signal, text, toggle, triggers, value } = authoring;

const node = defineNode({
  name: 'all',
  summary: '',
  details: '',
  heavy: false,
  converts: [['signal', 'number']],
  inlets: { a: signal(''), b: value('', 'Hz'), c: triggers(''), d: notes(''), e: features(''), f: partials(''), g: noise('') },
  outlets: { a: signal(''), b: value(''), f: partials(''), made: result<authoring.Sound>('sound', '') },
  params: {
    amount: number({ min: 0, max: 1, default: 0, about: '', unit: '', perSample: true, log: false, integer: false, stepped: false }),
    on: toggle({ default: true, about: '', live: true }),
    way: choice({ options: ['x', 'y'], default: 'x', about: '' }),
    words: text({ default: '', about: '' }),
    values: list({ min: 0, max: 1, maxLength: 2, default: [], about: '' }),
    sound: asset<authoring.Sound>('sound', { about: '' }),
  },
  create: ({ inlets, outlets, params, curves, steady, sampleRate, clock, random, keep, send, hands, microphone, speakers }) => ({
    process() {
      const { a, b, c, d, e, f, g } = inlets;
      const [note, heard, lines] = [d.at(0), e.at(0), f.at(0)];
      send([a.connected, a.samples, b.value, c.count, c.at(0).time, lines.span, g.at(0).coefficients]);
      send([note.action, note.key, note.value, note.channel]);
      send([heard.pitch, heard.loudness, heard.brightness, heard.noisiness, heard.onset, heard.gain]);
      send([lines.pitch, lines.count, lines.frequencies, lines.amplitudes]);
      send([params.on, curves.amount, steady.amount, sampleRate, clock.end, random.next(), hands.played]);
      send([microphone.channels, speakers[0], outlets.a.samples[BLOCK - 1], outlets.b.value]);
      setPartialCount(outlets.f.push(clock.now, BLOCK), 1);
      keep('sound', params.sound);
    },
    view: () => ({ layers: [], caption: '' }),
    receive(_message) {},
    finish() {},
    latency: () => 0,
    duration: () => 1,
    tail: () => 0,
  }),
  job({ params, random, progress }) {
    progress(random.next());
    return { outlets: { made: params.sound }, warnings: [] };
  },
});

const patch = await loadPatch('thesis/morph', { nodes: [node] });
const options = { set: { ...patch.controls, [patch.title]: patch.about }, seed: 1, onWarning: console.log };
encodeWav(await render(patch, { ...options, duration: 1, sampleRate: 8000, keepLatency: true }), { bits: 16 });
const mounted = await mount(patch, new AudioContext(), options);
mounted.node.disconnect();
mounted.sendMidi([0x90, 60, 100]);
await mounted.set({});
mounted.close();
