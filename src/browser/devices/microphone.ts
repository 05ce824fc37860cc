import { messageOf, UserError } from '../../patch/user-error.ts';

const CAUSES: Readonly<Record<string, string>> = {
  NotAllowedError: "The microphone was refused. Allow it in the browser's site settings, and try again.",
  NotFoundError: 'No microphone was found. Plug one in, and try again.',
  NotReadableError:
    'The microphone could not be started. Close any other program that uses it, and try again.',
};

/** Opens the microphone raw: the browser's clean-ups for speech ruin the level and timbre of music. */
export async function openMicrophone(): Promise<MediaStream> {
  if (!navigator.mediaDevices)
    throw new UserError('The microphone needs a secure page. Open Timbrel over https.');
  try {
    return await navigator.mediaDevices.getUserMedia({
      audio: {
        echoCancellation: false,
        noiseSuppression: false,
        autoGainControl: false,
        channelCount: { ideal: 32 },
      },
    });
  } catch (error) {
    throw new UserError(CAUSES[(error as Error).name] ?? `The microphone did not open: ${messageOf(error)}`);
  }
}

/** Ends a stream, so that the browser's recording light goes out. */
export function release(stream: MediaStream | undefined): void {
  for (const track of stream?.getTracks() ?? []) track.stop();
}
