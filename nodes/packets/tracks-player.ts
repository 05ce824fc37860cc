import { Cell } from '../../src/dsp/core/unboxed.ts';
import { keyToHz } from '../../src/dsp/core/units.ts';
import { layoutOf, TrackIds } from '../../src/dsp/tracks/identity.ts';
import { outlineOf } from '../../src/dsp/tracks/outline.ts';
import { pitchOfTracks } from '../../src/dsp/tracks/tone.ts';
import { type Tracks, toPitch } from '../../src/dsp/tracks/tracks.ts';
import { asset, defineNode, partials, spectrumDisplay } from '../../src/engine/authoring.ts';
import { PartialVoices, type VoiceWriter } from '../shared/partial-voices.ts';
import {
  MOST_VOICES,
  PERFORMER_INLETS,
  PERFORMER_OUTLETS,
  PERFORMER_PARAMS,
  Performer,
} from '../shared/performer.ts';

const MIDDLE_C = 60;

export default defineNode({
  name: 'tracks-player',
  summary: 'Plays partial tracks, or an SDIF file, by itself or from a keyboard.',
  details:
    'Drop an SDIF file on the box, or wire tracks to it. A held key dwells in the steady part of the note, and letting go leads into its own ending.',
  inlets: PERFORMER_INLETS,
  outlets: { partials: partials('Frames for `sinusoids~`.'), ...PERFORMER_OUTLETS },
  params: {
    tracks: asset<Tracks>('tracks', { about: 'The partials over time.' }),
    ...PERFORMER_PARAMS,
  },
  displays: { partials: spectrumDisplay('Partials') },
  create(context) {
    const { params, outlets } = context;
    const { tracks } = params;
    const { hop, pitches, amplitudes, frequencies } = tracks;
    const pitch = pitchOfTracks(tracks) || keyToHz(MIDDLE_C);
    const performer = new Performer(outlineOf(hop, pitch, pitches, amplitudes), context);
    const reading = new Cell();
    const layout = layoutOf(tracks);
    const ids = layout === 'free' ? new TrackIds(tracks, MOST_VOICES) : undefined;
    const write: VoiceWriter = (head, frame, first) => {
      const ratio = head.pitch / pitch;
      head.readAmplitudes(amplitudes, frame.amplitudes, first);
      head.read(frequencies, frame.frequencies, first);
      for (let k = first; k < first + frequencies.length; k++) frame.frequencies[k] *= ratio;
      reading.value = head.place;
      ids?.write(reading, frame, first);
      toPitch(pitches, reading);
      frame.pitch = ratio * reading.value;
    };
    const voices = new PartialVoices(performer, outlets.partials, params, amplitudes.length, layout, write);
    return {
      process: () => voices.process(context.clock.now),
      view: () => voices.plot(),
      ...performer.timing(),
    };
  },
});
