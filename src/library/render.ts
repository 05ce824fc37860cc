import { collect, prepareRender } from '../engine/render.ts';
import { writeWav } from '../formats/sound/wav-writer.ts';
import { checkRenderLength } from '../patch/limits.ts';
import { UserError } from '../patch/user-error.ts';
import { checkNumbers, checkSound } from './checks.ts';
import { Loaded } from './loaded.ts';
import { SettingsReader } from './settings.ts';
import type { LoadedPatch, RenderOptions, Sound } from './types.ts';

/** Renders a patch to two channels in memory, on the calling thread, as `timbrel render` would. */
export async function render(patch: LoadedPatch, options: RenderOptions = {}): Promise<Sound> {
  const { set = {}, onWarning = console.warn, duration, sampleRate, seed, keepLatency } = options;
  checkNumbers(options);
  const loaded = Loaded.of(patch);
  const host = loaded.host(onWarning);
  const edit = await new SettingsReader(host).editFor(loaded.patch, set);
  const settings = { duration, sampleRate, seed, keepLatency, onWarning };
  const prepared = await prepareRender(edit(loaded.patch), loaded.library, host, settings);
  checkRenderLength(prepared.length / prepared.sampleRate);
  return collect(prepared);
}

/** The bytes of a WAV file. 32 bits are floating point. */
export function encodeWav(
  sound: Pick<Sound, 'sampleRate' | 'channels'>,
  { bits = 24 }: { readonly bits?: 16 | 24 | 32 } = {},
): Uint8Array<ArrayBuffer> {
  if (![16, 24, 32].includes(bits)) throw new UserError(`"bits" takes 16, 24 or 32, not ${bits}.`);
  return writeWav(checkSound(sound, 'A sound'), bits) as Uint8Array<ArrayBuffer>;
}
