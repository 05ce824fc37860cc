// Which states of a patch must become earlier versions, however soon the next edit follows the last version.
import type { Version } from '../../browser/storage/patch-storage.ts';
import type { Patch } from '../../patch/patch.ts';
import { printPatch } from '../../patch/text.ts';

const PAUSE_MS = 30_000;
/** A deletion is large if it takes this many parts, or this share of them and more than one. */
const LARGE = { parts: 6, share: 1 / 4 };
const LETTERS_PER_PART = 40;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** How much there is to lose: boxes, cables, controls, presets, steps, the members of lists, and lines of text. */
function partsOf({ about, nodes, cables, controls = [], presets = [], lesson }: Patch): number {
  const steps = lesson?.steps ?? [];
  const values = nodes.flatMap(({ params = {} }) => Object.values(params).flat());
  const texts = [about, ...steps.flatMap(({ text, after }) => [text, after]), ...values];
  return (
    sum([nodes, cables, controls, presets, steps].map(({ length }) => length)) +
    sum(texts.map((text) => (typeof text === 'string' ? text.length / LETTERS_PER_PART : 0))) +
    sum(nodes.map(({ patch }) => (patch ? partsOf(patch) : 0)))
  );
}

interface State {
  readonly patch: Patch;
  readonly parts: number;
  readonly changed: number;
}

function isLargeDeletion(before: State, after: State): boolean {
  const lost = before.parts - after.parts;
  return lost >= LARGE.parts || (lost >= 2 && lost >= LARGE.share * before.parts);
}

/** Follows the edits of one patch, and notes the state before each pause and each large deletion. */
export class Checkpoints {
  private latest: State;
  /** The state before the present run of deletions, since many small ones add up to a large one. */
  private fullest: State;
  private noted: State[] = [];

  constructor(first: Patch) {
    this.latest = this.fullest = { patch: first, parts: partsOf(first), changed: Date.now() };
  }

  follow(patch: Patch): void {
    const changed = Date.now();
    const state = { patch, parts: partsOf(patch), changed };
    const { latest, fullest } = this;
    const isWornDown = isLargeDeletion(fullest, state);
    if (isWornDown && fullest !== latest) this.noted.push(fullest);
    if (changed - latest.changed >= PAUSE_MS || isLargeDeletion(latest, state)) this.noted.push(latest);
    this.latest = state;
    this.fullest = isWornDown || state.parts >= fullest.parts ? state : fullest;
  }

  /** Those that are still to be stored, the oldest first. */
  get owed(): Version[] {
    return this.noted.map(({ patch, changed }) => ({ text: printPatch(patch), changed }));
  }

  /** The first so many have been stored. */
  settle(count: number): void {
    this.noted = this.noted.slice(count);
  }
}
