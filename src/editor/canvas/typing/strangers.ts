// Objects of Max and Pure Data that no node stands for, and how their job is done here.

export interface Stranger {
  readonly advice: string;
  /** The nodes that do a part of its job, the closest first. */
  readonly nearest: readonly string[];
}

const STRANGERS: readonly (readonly [names: string, nearest: string, advice: string])[] = [
  [
    'fft~ rfft~ pfft~ fftin~ cartopol~',
    'analyzer~ spectrum~ spectrogram~',
    'Cables carry partials and noise, not bins: analyzer~ finds them, and spectrum~ shows the bins.',
  ],
  [
    'ifft~ rifft~ fftout~ poltocar~ oscbank~ ioscbank~',
    'sinusoids~ noise~',
    'These turn partials and noise into sound.',
  ],
  [
    'ctlin',
    'slider',
    'Add a slider, pin its value in the inspector, and press MIDI learn beside the pinned control. Any parameter can be pinned.',
  ],
  [
    'midiin midiparse bendin touchin polytouchin stripnote',
    'keyboard from-notes',
    'keyboard hears MIDI notes with their bend and pressure, and from-notes turns them into numbers.',
  ],
  ['pgmin preset pattrstorage qlist', 'cues', 'cues steps through the presets, and follows program changes.'],
  ['noteout ctlout midiout pgmout bendout', 'osc-send', 'It sends no MIDI, but it does send OSC.'],
  ['udpsend netsend', 'osc-send osc-send-features', 'These send OSC.'],
  ['udpreceive netreceive', 'osc-receive osc-receive-features', 'These receive OSC.'],
  [
    'buffer~ table tabread~ tabread4~ tabplay~ tabwrite~ wave~',
    'player~ recorder~',
    'A sound is a parameter, or comes by cable.',
  ],
  ['phasor~', 'osc~ lfo', 'Their saw is a ramp, and range~ scales it.'],
  ['biquad~ svf~ filtergraph~ allpass~', 'filter~', 'filter~ is set by type, cutoff and resonance.'],
  ['expr expr~ gen~ fexpr~', 'math math~ range', 'Wire one math node for each operation.'],
  ['counter coll seq', 'sequencer midi-file', 'sequencer steps through a list, and midi-file plays a score.'],
  ['makenote', 'sequencer', 'sequencer makes notes of a set length.'],
  ['sel moses past', 'threshold', 'threshold triggers when a number passes a level.'],
  ['loadbang loadmess', '', 'Parameters are saved with the patch, and Play starts every node.'],
  [
    'trigger pack unpack pak route prepend',
    '',
    'There are no messages: a cable carries one type, and order comes from the cables.',
  ],
];

export const STRANGER_NAMES = new Map(
  STRANGERS.flatMap(([names, nearest, advice]) =>
    names
      .split(' ')
      .map((name): [string, Stranger] => [
        name,
        { advice: `Timbrel has no ${name}. ${advice}`, nearest: nearest.split(' ').filter(Boolean) },
      ]),
  ),
);

export const strangerIn = (text: string): Stranger | undefined =>
  STRANGER_NAMES.get(text.trim().split(/\s/)[0].toLowerCase());
