import { Cell } from '../core/unboxed.ts';
import type { Hertz, Seconds } from '../core/units.ts';
import { MOST_CANDIDATES, type Periodicity } from './periodicity.ts';

/** What repeats at one period also repeats at twice that, so scores grow as this power of the pitch. */
const OCTAVE_BIAS = 0.17;
/** A pitch within this share of another continues it. */
const SAME = 0.05;
/** The cost of leaving one path for another. Costs are shortfalls of score, times significance and seconds. */
const SWITCH = 0.05;
/** The further cost of a leap of two octaves or more: two notes that overlap repeat together at a far lower pitch. */
const FAR_LEAP = 0.2;
/** Upwards that cost takes this long to grow, so that a note that began on an undertone gets off it. */
const MATURING: Seconds = 0.4;
/** Leaps are cheaper for this long after a note begins, as its first frames see only part of it. */
const SETTLING: Seconds = 0.06;
/** With its power this far ahead of the frame's middle, a note has not begun yet. */
const TOO_EARLY = 0.16;
const MOST_SIGNIFICANCE = 20;
/** The shortfall of a pitch that is held while no candidate is near it. */
const ABSENCE = 0.6;

// A note begins with one frame this strong, or this significant, or after enough frames better than chance.
const STRONG = 0.9;
const SIGNIFICANT = 4.3;
const CHANCE = 1.7;
/** In seconds times the significance above chance. */
const PROOF = 0.045;
/** Evidence adds up only while the pitch moves by less than this share per frame. */
const STEADY = 0.035;
/** In the same unit: what a note can spend on doubts before it ends. */
const CREDIT = 0.06;
/** A doubt ends the note at once if the power has fallen to this share of its recent peak. */
const RELEASED = 0.1;
const NOTE_MEMORY: Seconds = 0.1;
/** A frame with this balance is the attack of a note. */
const SWELLING = 0.02;
/** In the scrape of an attack, and the breath after a release, a pitch must be at least this strong. */
const FAIR = 0.6;

/** For each candidate, and for a held pitch, the best path through the frames that ends in it. */
class Paths {
  count = 0;
  readonly pitches = new Float64Array(MOST_CANDIDATES + 1);
  readonly costs = new Float64Array(MOST_CANDIDATES + 1);
  readonly evidence = new Float64Array(MOST_CANDIDATES + 1);

  /** The path that a pitch would continue, or −1. */
  nearest({ value: pitch }: Readonly<Cell>): number {
    let nearest = -1;
    let distance = SAME * pitch;
    for (let i = 0; i < this.count; i++) {
      if (Math.abs(this.pitches[i] - pitch) > distance) continue;
      distance = Math.abs(this.pitches[i] - pitch);
      nearest = i;
    }
    return nearest;
  }

  /** Gives the cheapest path, and counts costs from it. */
  settle(): number {
    let best = 0;
    for (let i = 1; i < this.count; i++) if (this.costs[i] < this.costs[best]) best = i;
    const least = this.costs[best];
    for (let i = 0; i < this.count; i++) this.costs[i] -= least;
    return best;
  }
}

/**
 * Chooses among each frame's candidates by a Viterbi search that looks only back. A clear frame outweighs the
 * past at once, so ornaments are followed; in noise, many frames must agree before the pitch moves.
 */
export class PitchFollower {
  /** 0 when there is none. */
  pitch: Hertz = 0;
  confidence = 0;
  /** Whether the pitch is only remembered, and this frame does not bear it out. */
  held = false;
  /** A pitch that may be starting, but is too weak to take on trust in an attack; or 0. */
  proposed: Hertz = 0;
  private paths = new Paths();
  private earlier = new Paths();
  private credit = 0;
  private wasStrong = false;
  private age: Seconds = 0;
  private notePower = 0;
  private readonly scores = new Float64Array(MOST_CANDIDATES);
  private readonly logPitches = new Float64Array(MOST_CANDIDATES);
  private readonly sought = new Cell();

  follow(candidates: Periodicity, elapsed: Seconds): void {
    this.extend(candidates, elapsed);
    if (candidates.power === 0 || (this.pitch === 0 && candidates.balance > TOO_EARLY)) {
      this.pitch = this.proposed = this.confidence = this.credit = this.paths.count = 0;
      return;
    }
    const best = this.paths.settle();
    const pitch = this.paths.pitches[best];
    const present = best < candidates.count;
    const significance = present ? candidates.significances[best] : 0;
    this.confidence = present ? Math.min(1, candidates.strengths[best]) : 0;
    const faded = candidates.power < RELEASED * this.notePower;
    const attacking = this.pitch === 0 && candidates.balance > SWELLING;
    const proven = significance > SIGNIFICANT || (present && this.paths.evidence[best] > PROOF);
    const sure = this.confidence > STRONG || (proven && (!(faded || attacking) || this.confidence > FAIR));
    this.proposed = attacking && proven && !faded ? pitch : 0;
    this.credit = sure
      ? CREDIT
      : Math.max(0, Math.min(this.credit + elapsed * (significance - CHANCE), CREDIT));
    if (faded && !sure) this.credit = 0;
    this.notePower = Math.max(sure ? candidates.power : 0, this.notePower * Math.exp(-elapsed / NOTE_MEMORY));
    const continues = significance > CHANCE && Math.abs(pitch - this.pitch) < SAME * this.pitch;
    this.held = !sure && !continues;
    this.wasStrong = this.confidence > FAIR || (this.wasStrong && this.pitch > 0);
    if (this.credit === 0) this.pitch = 0;
    else if (!this.held) this.pitch = pitch;
  }

  /** Takes a held or proposed pitch to be where other evidence has found it. */
  bearOut({ pitch }: { readonly pitch: Hertz }): void {
    this.sought.value = this.pitch;
    const path = this.paths.nearest(this.sought);
    if (path >= 0) this.paths.pitches[path] = pitch;
    if (this.wasStrong || this.pitch === 0) this.credit = Math.max(this.credit, CREDIT / 2);
    this.pitch = pitch;
  }

  private extend({ count, pitches, strengths, significances }: Periodicity, elapsed: Seconds): void {
    const { scores, logPitches, sought, earlier: paths, paths: earlier } = this;
    this.paths = paths;
    this.earlier = earlier;
    paths.count = count;
    this.age = this.pitch > 0 ? this.age + elapsed : 0;
    const settled = this.pitch > 0 ? Math.min(1, this.age / SETTLING) : 1;
    const mature = Math.min(1, this.age / MATURING);
    let top = 0;
    let clearest = 1;
    for (let i = 0; i < count; i++) {
      // Less what chance may have added, which is most for a low pitch, as it repeats least often.
      const strength = strengths[i] * (1 - 1 / Math.max(significances[i], 1.5));
      logPitches[i] = Math.log(pitches[i]);
      scores[i] = strength * Math.exp(OCTAVE_BIAS * logPitches[i]);
      top = Math.max(top, scores[i]);
      clearest = Math.max(clearest, significances[i]);
    }
    const weight = elapsed * Math.min(clearest, MOST_SIGNIFICANCE);
    const logPitch = Math.log(this.pitch);
    for (let i = 0; i < count; i++) {
      sought.value = paths.pitches[i] = pitches[i];
      const from = earlier.nearest(sought);
      const octaves = this.pitch > 0 ? (logPitch - logPitches[i]) * Math.LOG2E : 0;
      const distance = Math.max(0, Math.min(Math.abs(octaves) - 1, octaves > 0 ? 1 : mature));
      const leap = settled * (SWITCH + FAR_LEAP * distance);
      const cost = from < 0 ? leap : Math.min(earlier.costs[from], leap);
      const steady = from >= 0 && Math.abs(pitches[i] / earlier.pitches[from] - 1) < STEADY;
      const evidence = (steady ? earlier.evidence[from] : 0) + elapsed * (significances[i] - CHANCE);
      paths.costs[i] = cost + weight * (1 - scores[i] / top);
      paths.evidence[i] = Math.max(0, Math.min(evidence, CREDIT));
    }
    sought.value = this.pitch;
    const held = earlier.nearest(sought);
    if (held < 0) return;
    sought.value = earlier.pitches[held];
    if (paths.nearest(sought) >= 0) return;
    paths.pitches[count] = earlier.pitches[held];
    paths.costs[count] = earlier.costs[held] + weight * ABSENCE;
    paths.evidence[count] = Math.max(0, earlier.evidence[held] - elapsed * CHANCE);
    paths.count++;
  }
}
