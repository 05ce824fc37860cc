import { monoSound } from '../../../src/dsp/core/sound.ts';
import { setPartialCount } from '../../../src/dsp/frames/partials.ts';
import { harmonicTone } from '../../support/signals.ts';

const RATE = 22050;

export const assets = {
  /** Half a second of one note, with vibrato and a swell. */
  sound() {
    const amplitudes = Array.from({ length: 16 }, (_, k) => 0.3 / (k + 1));
    const tone = harmonicTone((time) => 220 + 2 * Math.sin(35 * time), amplitudes, 0.5, RATE);
    return monoSound(
      tone.map((x, i) => x * Math.sin((Math.PI * i) / tone.length) ** 0.5),
      RATE,
    );
  },
};

export const items = {
  trigger() {},
  notes(note, random) {
    const actions = ['on', 'on', 'on', 'off', 'bend', 'pressure'];
    note.action = actions[Math.floor(random.next() * actions.length)];
    note.key = Math.floor(random.between(0, 128));
    note.value = random.next();
    note.channel = 1 + Math.floor(random.next() * 4);
  },
  features(frame, random, loud) {
    frame.pitch = loud && random.next() > 0.2 ? 20 * 500 ** random.next() : 0;
    frame.loudness = loud ? random.between(-100, 10) : -140;
    frame.brightness = loud ? random.between(0, 20000) : 0;
    frame.noisiness = loud ? random.next() : 0;
    frame.onset = loud && random.next() < 0.1;
    frame.gain = 0;
  },
  partials(frame, random, loud) {
    setPartialCount(frame, loud ? Math.floor(random.between(0, 100)) : 0);
    frame.pitch = loud ? random.between(0, 2000) : 0;
    for (let i = 0; i < frame.count; i++) {
      frame.frequencies[i] = random.between(0, 60000);
      frame.amplitudes[i] = random.next() < 0.1 ? 0 : random.next();
    }
  },
  noise({ coefficients }, random, loud) {
    for (let k = 0; k < coefficients.length; k++)
      coefficients[k] = loud ? random.between(-20, 20) / (k + 1) : 0;
    if (!loud) coefficients[0] = -140;
  },
};
