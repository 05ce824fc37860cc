// Starting and stopping sound, the devices, and what to say when they fail.
import { Cable, Gauge, Mic, Play } from 'lucide';
import type { Trouble } from '../../browser/audio/player.ts';
import { browserLack } from '../../browser/devices/speakers.ts';
import { UserError } from '../../patch/user-error.ts';
import { midi } from '../perform/midi-learn.ts';
import { notices, player, workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';
import type { Notice } from '../state/notices.ts';
import { recall, remember } from './preferences.ts';
import { recordingIn, withMicrophone } from './singing.ts';

const FEEDBACK = 'Wear headphones: speakers can feed back into the microphone.';

async function toggleMicrophone(): Promise<void> {
  if (player.isMicrophoneOpen) return player.closeMicrophone();
  if (!withMicrophone(workspace.patch))
    throw new UserError('Nothing in this patch listens to sound. Add a microphone~ node, and try again.');
  await player.openMicrophone();
  const before = workspace.patch;
  workspace.editWhole((patch) => withMicrophone(patch) ?? patch);
  const role = recordingIn(before) ? 'stands in for the recording' : 'feeds the patch';
  const added = workspace.patch === before ? '' : `A microphone~ node now ${role}. `;
  notices.warn(added + FEEDBACK);
}

async function connectMidi(): Promise<void> {
  await midi.open();
  const names = midi.deviceNames.join(', ');
  notices.inform(
    names ? `Listening to ${names}.` : 'No MIDI device was found. One that you plug in is heard at once.',
  );
}

const TROUBLES: Readonly<Record<Trouble, Notice>> = {
  microphoneLost: {
    tone: 'error',
    text: 'The microphone was unplugged or switched off. Plug it in, and open it again.',
    action: { title: 'Open it again', run: () => player.isMicrophoneOpen || toggleMicrophone() },
  },
  outputMoved: { tone: 'warning', text: 'The sound has moved to another output device.' },
  outputFailed: {
    tone: 'warning',
    text: 'The output device stopped, so the sound was started again on the one in use now.',
  },
  engineCrashed: {
    tone: 'warning',
    text: 'The sound engine crashed and was started again. The patch is unharmed.',
  },
  gaveUp: {
    tone: 'error',
    text: 'The sound keeps breaking down, so it was stopped. Check the output device, or undo the last edit.',
    action: { title: 'Play again', run: () => player.play() },
  },
};

async function toggleBuffer(): Promise<void> {
  player.isSteady = !player.isSteady;
  remember('buffer', player.isSteady ? 'long' : 'short');
  await player.restart();
}

export function startSound(): void {
  player.isSteady = recall('buffer') === 'long';
  player.troubles.subscribe((trouble) => notices.post(TROUBLES[trouble]));
  const lack = browserLack();
  if (lack) notices.post({ tone: 'error', text: lack });
  addCommands(
    'Sound',
    {
      id: 'sound.play',
      title: 'Play or stop',
      icon: Play,
      keys: ['Space'],
      run: () => (player.isPlaying ? player.stop() : player.play()),
    },
    {
      id: 'sound.microphone',
      title: 'Open or close the microphone',
      icon: Mic,
      run: toggleMicrophone,
    },
    { id: 'sound.midi', title: 'Connect MIDI devices', icon: Cable, run: connectMidi },
    {
      id: 'sound.buffer',
      get title() {
        return player.isSteady ? 'Use a short buffer: less delay' : 'Use a long buffer: fewer dropouts';
      },
      icon: Gauge,
      run: toggleBuffer,
    },
  );
}
