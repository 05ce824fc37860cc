// How large a file or a patch may be. Each limit is far above real use, and is checked before the slow work.
import { UserError } from './user-error.ts';

export interface SizeLimit {
  /** Finishes "The limit for …". */
  readonly of: string;
  readonly bytes: number;
}

const MB = 1e6;

export const FILE_LIMIT: SizeLimit = { of: 'a file', bytes: 1000 * MB };
export const PATCH_LIMIT: SizeLimit = { of: 'a patch file', bytes: 16 * MB };
export const MODEL_LIMIT: SizeLimit = { of: 'a model file', bytes: 100 * MB };
export const TABLE_LIMIT: SizeLimit = { of: 'a table', bytes: 32 * MB };
export const BUNDLE_LIMIT: SizeLimit = { of: 'an unpacked bundle', bytes: 1000 * MB };
export const LINK_LIMIT: SizeLimit = { of: 'an unpacked link', bytes: 16 * MB };

/** Nodes and cables in a patch file, with those of its subpatches. */
export const MOST_PARTS = 20_000;
/** Characters in its titles, labels, comments and other settings. The page has to lay them all out. */
export const MOST_TEXT = 500_000;
/** Controls, and presets, of one patch or subpatch. */
export const MOST_CONTROLS = 1000;
export const MOST_BUNDLED_FILES = 10_000;
/** Rows times columns. */
export const MOST_TABLE_CELLS = 4e6;
/** In seconds. */
export const LONGEST_RENDER = 4 * 3600;

export function checkRenderLength(seconds: number): void {
  if (seconds <= LONGEST_RENDER) return;
  const [hours, most] = [(seconds / 3600).toFixed(1), LONGEST_RENDER / 3600];
  const fault =
    Number(hours) > most
      ? `last ${hours} hours`
      : `be ${Number((seconds - LONGEST_RENDER).toPrecision(3))} s too long`;
  throw new UserError(`This render would ${fault}. The limit is ${most} hours. Give a shorter duration.`);
}

/** Of one sound file, with all its channels: 2 GB of memory, or 86 minutes of stereo at 48 kHz. */
export const MOST_SAMPLES = 500e6;
export const MOST_CHANNELS = 1024;
/** In Hz. A file's rate must lie in the first range, and is converted if it lies outside the second. */
export const FILE_RATES = { min: 1000, max: 768_000 };
export const SOUND_RATES = { min: 8000, max: 192_000 };

export function checkSoundSize(channelCount: number, length: number): void {
  if (channelCount > MOST_CHANNELS)
    throw new UserError(`It has ${channelCount} channels. The limit is ${MOST_CHANNELS}. Export fewer.`);
  if (channelCount * length <= MOST_SAMPLES) return;
  throw new UserError(
    `It is too long. The limit for a sound is ${MOST_SAMPLES / 1e6} million samples, counting every channel. Cut it into parts.`,
  );
}

export function describeSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`;
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(3, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** power} ${['kB', 'MB', 'GB'][power - 1]}`;
}

/** `subject` starts the sentence: "It", or a name in quotes. */
export function checkSize(subject: string, bytes: number, limit: SizeLimit): void {
  if (bytes <= limit.bytes) return;
  const [size, most] = [describeSize(bytes), describeSize(limit.bytes)];
  // Just past the limit, both round to the same.
  const fault = size === most ? `by ${describeSize(bytes - limit.bytes)}` : `at ${size}`;
  throw new UserError(`${subject} is too large, ${fault}. The limit for ${limit.of} is ${most}.`);
}

/** Nodes that play, counting those inside subpatches once for each voice. */
export const MAX_NODES = 4000;
/** What a heavy node, such as an analyser, counts as. 4000 of them would freeze the page as their patch opens. */
export const HEAVY_NODE = 8;
export const MAX_CABLES = 20000;
/** Jobs that run side by side in the browser, each in a worker. The others wait. */
export const MOST_JOBS_AT_ONCE = 6;
/** Subpatches inside subpatches. */
export const MAX_NESTING = 16;
/** Ports, sends and bypassed nodes in a row, with no working node between them. */
export const MAX_JUNCTIONS = 500;
export const MAX_VOICES = 64;
/** Events or frames through one port. */
export const MAX_ITEMS_PER_BLOCK = 1024;
/** In seconds: the longest that a cable is delayed to meet a slower path. */
export const LONGEST_ALIGNMENT = 5;

const REFUSALS = {
  nodes: `A patch may have ${MAX_NODES} nodes, counting each voice of a poly, and each heavy node, such as an analyser or a delay, as ${HEAVY_NODE}. Use fewer nodes or voices.`,
  cables: `A patch may have ${MAX_CABLES} cables, counting every way through its subpatches and sends. Use fewer.`,
  nesting: `Subpatches may lie ${MAX_NESTING} deep. Unfold some of them.`,
  itself: 'A subpatch may not hold itself. Give it a copy.',
  junctions: `A cable may pass ${MAX_JUNCTIONS} ports, sends and bypassed nodes in a row. Wire it more directly.`,
  events: `More than ${MAX_ITEMS_PER_BLOCK} events in one block. Is there a loop of event cables?`,
};

export class LimitError extends UserError {
  constructor(limit: keyof typeof REFUSALS) {
    super(REFUSALS[limit]);
  }
}
