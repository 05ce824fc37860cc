import { Cell } from '../../src/dsp/core/unboxed.ts';
import { keyToHz } from '../../src/dsp/core/units.ts';
import { outlineOf } from '../../src/dsp/tracks/outline.ts';
import { pitchOfTracks } from '../../src/dsp/tracks/tone.ts';
import { type Tracks, toPitch } from '../../src/dsp/tracks/tracks.ts';
import { asset, defineNode, partials, spectrumDisplay } from '../../src/engine/authoring.ts';
import { PartialVoices } from '../shared/partial-voices.ts';
import { PERFORMER_INLETS, PERFORMER_OUTLETS, PERFORMER_PARAMS, Performer } from '../shared/performer.ts';

const MIDDLE_C = 60;

export default defineNode({
  name: 'tracks-player',
  summary: 'Plays partial tracks, or an SDIF file, by itself or from a keyboard.',
  details:
    'Drop an SDIF file on the box, or wire tracks to it. A held key dwells in the steady part of the note, and letting go leads into its own ending. With one voice, the frames can go to `morph`.',
  inlets: PERFORMER_INLETS,
  outlets: { partials: partials('Frames for `sinusoids~`.'), ...PERFORMER_OUTLETS },
  params: {
    tracks: asset<Tracks>('tracks', { about: 'The partials over time.' }),
    ...PERFORMER_PARAMS,
  },
  displays: { partials: spectrumDisplay('Partials') },
  create(context) {
    const { tracks } = context.params;
    const { hop, pitches, amplitudes, frequencies } = tracks;
    const pitch = pitchOfTracks(tracks) || keyToHz(MIDDLE_C);
    const performer = new Performer(outlineOf(hop, pitch, pitches, amplitudes), context);
    const reading = new Cell();
    const voices = new PartialVoices(
      performer,
      context.outlets.partials,
      amplitudes.length,
      (head, frame, first) => {
        const ratio = head.pitch / pitch;
        head.readAmplitudes(amplitudes, frame.amplitudes, first);
        head.read(frequencies, frame.frequencies, first);
        for (let k = first; k < first + frequencies.length; k++) frame.frequencies[k] *= ratio;
        reading.value = head.place;
        toPitch(pitches, reading);
        frame.pitch = ratio * reading.value;
      },
    );
    return {
      process: () => voices.process(context.clock.now),
      view: () => voices.plot(),
      ...performer.timing(),
    };
  },
});
