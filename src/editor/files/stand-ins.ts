import { liveTakes } from '../recording/live-takes.ts';
import { notices, player } from '../state/app.ts';

/** For recordings that the user has just chosen, which would stay silent if they stand in for an open microphone. */
export function unmuteStandIns(references: readonly string[]): void {
  const isMuted = player.home.graph.nodes
    .concat(player.graph.nodes)
    .some(
      ({ type, params }) =>
        type === 'player~' && params.standIn && references.includes(params.sound as string),
    );
  if (!isMuted || !player.isMicrophoneOpen) return;
  if (liveTakes.isUnderWay) {
    notices.warn('The recording stays silent until you close the microphone.');
    return;
  }
  player.closeMicrophone();
  notices.inform('The microphone was closed, so that you hear the recording.');
}
