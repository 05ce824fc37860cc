// What a `cues` node means, in terms of the patch's presets.
import type { Seconds } from '../../dsp/core/units.ts';
import { subpatchAt } from '../../patch/edits.ts';
import { findNode, own, type Patch, type PatchNode, type Preset } from '../../patch/patch.ts';
import { didYouMean } from '../../patch/user-error.ts';
import type { CueStep, Library } from '../nodes/node.ts';
import { isRecalled } from './controls.ts';

export const LONGEST_GLIDE: Seconds = 120;
const MOST_CUES = 999;

export interface Cue {
  readonly name: string;
  readonly glide: Seconds;
  /** A cue whose preset is missing keeps its place, so that the others keep their numbers. */
  readonly preset: Preset | undefined;
}

/** The cues of one node, over the presets of the patch that it lies in. A place is a cue's number, or 0. */
export class CueList {
  readonly cues: readonly Cue[];
  readonly loops: boolean;

  constructor(
    private readonly patch: Patch,
    node: PatchNode,
    private readonly library: Library,
  ) {
    const read = (name: string): unknown =>
      own(node.params, name) ?? library.get(node.type)?.params[name].default;
    const { presets = [] } = patch;
    const named = (name: string): Preset | undefined => presets.find((preset) => preset.name === name);
    const lines = String(read('list'))
      .split(/[;\n]/)
      .map((line) => line.trim())
      .filter(Boolean);
    this.loops = read('loop') === true;
    this.cues = (lines.length > 0 ? lines : presets.map(({ name }) => name))
      .slice(0, MOST_CUES)
      .map((line) => {
        const timed = named(line) ? null : /^(.*),\s*(\d+(?:\.\d*)?|\.\d+) ?s?$/.exec(line);
        const name = timed?.[1].trim() ?? line;
        const glide = Math.min(Number(timed?.[2] ?? read('glide')) || 0, LONGEST_GLIDE);
        return { name, glide, preset: named(name) };
      });
  }

  /** What keeps the list from doing all that it says. */
  get fault(): string | undefined {
    if (this.cues.length === 0) return 'Store some presets, and they become the cues.';
    const lost = this.cues.find(({ preset }) => !preset);
    const names = this.patch.presets?.map(({ name }) => name) ?? [];
    return lost && `There is no preset "${lost.name}".${didYouMean(lost.name, names)}`;
  }

  /** Where a patch stands that has just been opened: at the first cue that its controls agree with. */
  get start(): number {
    return 1 + this.cues.findIndex(({ preset }) => preset && isRecalled(this.patch, this.library, preset));
  }

  /** The values that a step sets. */
  recall(from: number, to: number): Preset['values'] {
    return Object.assign({}, ...cuesPassed(this.cues, from, to).map(({ preset }) => preset?.values));
  }
}

/** By the id that the engine knows its node by. Undefined for any other node, and for the later voices of a poly. */
export function cueListAt(patch: Patch, id: string, library: Library): CueList | undefined {
  const path = id.split('/');
  const holder = subpatchAt(patch, path.slice(0, -1));
  const node = holder && findNode(holder, path[path.length - 1]);
  const isList = node && library.get(node.type)?.face === 'cues' && !node.bypass;
  return isList ? new CueList(holder, node, library) : undefined;
}

/** Undefined if the step leads out of the list. */
export function placeAfter(
  { cues: { length }, loops }: { readonly cues: readonly unknown[]; readonly loops: boolean },
  place: number,
  step: CueStep,
): number | undefined {
  const wanted = typeof step === 'number' ? step : place + (step === 'next' ? 1 : -1);
  const wraps = loops && typeof step !== 'number' && length > 0;
  if (wanted >= 1 && wanted <= length) return wanted;
  return wraps ? (step === 'next' ? 1 : length) : undefined;
}

/** A preset may set only some controls, so any way but the next cue replays the list from the top. */
export const cuesPassed = <T>(cues: readonly T[], from: number, to: number): T[] =>
  cues.slice(to === from + 1 ? from : 0, to);
