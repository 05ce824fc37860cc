// What a `cues` node means. The node only asks for a step; its host makes that an edit of the patch.
import type { Seconds } from '../../dsp/core/units.ts';
import { recallPreset } from '../../patch/edits.ts';
import { own, type Patch, type PatchNode, type Preset } from '../../patch/patch.ts';
import { didYouMean } from '../../patch/user-error.ts';
import type { Library } from '../nodes/node.ts';
import { isRecalled } from './controls.ts';

export const LONGEST_GLIDE: Seconds = 120;
const MOST_CUES = 999;

/** A number is a cue's, from 1. */
export type CueStep = 'next' | 'back' | number;

export interface Cue {
  readonly name: string;
  readonly glide: Seconds;
  /** A cue whose preset is missing keeps its place, so that the others keep their numbers. */
  readonly preset: Preset | undefined;
}

export const isCueNode = (node: PatchNode, library: Library): boolean =>
  library.get(node.type)?.face === 'cues' && !node.bypass;

/** The cues of one node, over the presets of the patch that it lies in. A place is a cue's number, or 0. */
export class CueList {
  readonly cues: readonly Cue[];
  private readonly loops: boolean;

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

  /** Undefined if the step leads out of the list. */
  placeAfter(place: number, step: CueStep): number | undefined {
    const { length } = this.cues;
    const wanted = typeof step === 'number' ? step : place + (step === 'next' ? 1 : -1);
    const wraps = this.loops && typeof step !== 'number' && length > 0;
    if (wanted >= 1 && wanted <= length) return wanted;
    return wraps ? (step === 'next' ? 1 : length) : undefined;
  }

  /** A preset may set only some controls, so any way but the next cue replays the list from the top. */
  recall(from: number, to: number): Patch {
    const passed = this.cues.slice(to === from + 1 ? from : 0, to);
    const values = Object.assign({}, ...passed.map(({ preset }) => preset?.values));
    return recallPreset(this.patch, { values });
  }
}
