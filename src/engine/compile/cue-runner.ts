import type { Seconds } from '../../dsp/core/units.ts';
import { editAt, subpatchAt } from '../../patch/edits.ts';
import { findNode, type Patch } from '../../patch/patch.ts';
import type { Library } from '../nodes/node.ts';
import { CueList, type CueStep, isCueNode } from './cue-list.ts';

/** Remembers where each `cues` node of a patch stands, by the id that the engine knows it by. */
export class CueRunner {
  private readonly places = new Map<string, number>();

  constructor(private readonly library: Library) {}

  /** Undefined for any other node, and for the later voices of a poly. */
  find(patch: Patch, id: string): { list: CueList; place: number } | undefined {
    const path = id.split('/');
    const holder = subpatchAt(patch, path.slice(0, -1));
    const node = holder && findNode(holder, path[path.length - 1]);
    if (!node || !isCueNode(node, this.library)) return undefined;
    const list = new CueList(holder, node, this.library);
    const place = Math.min(this.places.get(id) ?? list.start, list.cues.length);
    this.places.set(id, place);
    return { list, place };
  }

  /** The patch after a step, and how long its numbers take to get there. Undefined if there is no such cue. */
  step(patch: Patch, id: string, step: CueStep): { patch: Patch; glide: Seconds } | undefined {
    const found = this.find(patch, id);
    const to = found?.list.placeAfter(found.place, step);
    if (!found || to === undefined) return undefined;
    const { list, place } = found;
    this.places.set(id, to);
    return {
      patch: editAt(patch, id.split('/').slice(0, -1), () => list.recall(place, to)),
      glide: list.cues[to - 1].glide,
    };
  }
}
