import { UserError } from '../../patch/user-error.ts';
import { player } from '../state/app.ts';

export const HELD = 'This help patch is silent while your own patch is recording.';

/** Passes a message from a face to its node. Touching an instrument is asking to hear it. */
export async function touch(node: string, message: unknown): Promise<void> {
  if (player.isHeld) throw new UserError(HELD);
  if (!player.isPlaying) await player.play();
  player.deliver(node, message);
}
