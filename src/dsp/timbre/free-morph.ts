import { Cell } from '../core/unboxed.ts';
import { type Hertz, type Samples, type Seconds, TINY } from '../core/units.ts';
import { FrequencyOrder, IdIndex } from '../frames/partial-index.ts';
import { type Partials, setPartialCount } from '../frames/partials.ts';
import { between, findFloor, type Mix } from './morph.ts';

/** In octaves: how far apart two partials may be to pair, and the slack that keeps a pair through a vibrato. */
const REACH = 1;
const SLACK = 1 / 12;
/** The time constant with which a partial moves over to a new partner. */
const EASING: Seconds = 0.02;
const NONE = -1;

/** One partial of the blend, as it was sent. */
class Line {
  id = 0;
  hasA = false;
  hasB = false;
  idA = 0;
  idB = 0;
  octave = 0;
  amplitude = 0;
  /** What is left of the jump at its last change of partner: in octaves, and in amplitude. */
  detune = 0;
  surplus = 0;
}

/** What is known of one input's partials, by index. */
class Side {
  readonly index = new IdIndex();
  readonly order = new FrequencyOrder();
  /** Brings the frequencies to the blend's pitch. */
  scale = 1;
  octaves = new Float64Array(0);
  /** The nearest sounding partial of the other side, its partner there, and its line in the last frame. */
  nearest = new Int32Array(0);
  partners = new Int32Array(0);
  lines = new Int32Array(0);

  read(frame: Readonly<Partials>): void {
    const { order } = this;
    this.index.build(frame);
    order.sort(frame);
    if (order.indices.length > this.octaves.length) {
      this.octaves = new Float64Array(order.indices.length);
      this.nearest = order.indices.slice();
      this.partners = order.indices.slice();
      this.lines = order.indices.slice();
    }
    this.nearest.fill(NONE);
    this.partners.fill(NONE);
    this.lines.fill(NONE);
    for (let k = 0; k < frame.count; k++) this.octaves[k] = Math.log2(frame.frequencies[k] * this.scale);
    // A silent partial keeps its partner, but takes no new one.
    let sounding = 0;
    for (let n = 0; n < order.count; n++)
      if (frame.amplitudes[order.indices[n]] !== 0) order.indices[sounding++] = order.indices[n];
    order.count = sounding;
  }

  findNearest({ order: { indices, count }, octaves }: Side): void {
    for (let n = 0, m = 0; n < this.order.count && count > 0; n++) {
      const k = this.order.indices[n];
      while (m + 1 < count && octaves[indices[m]] + octaves[indices[m + 1]] < 2 * this.octaves[k]) m++;
      this.nearest[k] = indices[m];
    }
  }

  /** Whether partial `k` keeps its partner: until another is twice as near, so that a tie does not warble. */
  keeps(k: number, partner: number, { octaves }: Side): boolean {
    const own = this.octaves[k];
    const rival = this.nearest[k] === NONE ? REACH : Math.abs(octaves[this.nearest[k]] - own);
    return Math.abs(octaves[partner] - own) <= Math.min(REACH, 2 * rival) + SLACK;
  }
}

/** Eq. 3.1 for partials whose indices mean nothing. Two pair when each is the other's nearest in frequency. */
export class FreeMorph {
  private readonly a = new Side();
  private readonly b = new Side();
  private readonly floor = new Cell();
  private spare: Line[] = [];
  private before: Line[] = [];
  private count = 0;
  private nextId = 0;
  private wasPitched = false;

  constructor(private readonly sampleRate: Hertz) {}

  blend(a: Readonly<Partials>, b: Readonly<Partials>, { alpha }: Mix, span: Samples, out: Partials): void {
    const isPitched = a.pitch > 0 && b.pitch > 0;
    // A pair goes on with the id, and so the phase, of the side that counts for more.
    const aLeads = alpha >= 0.5;
    out.pitch = isPitched ? between(a.pitch, b.pitch, alpha) : aLeads ? a.pitch : b.pitch;
    this.a.scale = isPitched ? out.pitch / a.pitch : 1;
    this.b.scale = isPitched ? out.pitch / b.pitch : 1;
    this.pair(a, b, aLeads);
    findFloor(a, b, this.floor);
    const { before, spare } = this;
    const floor = this.floor.value;
    const decay = alpha > 0 && alpha < 1 ? Math.exp(-span / (EASING * this.sampleRate)) : 0;
    setPartialCount(out, a.count + b.count);
    let count = 0;
    for (let n = 0; n < a.count + b.count; n++) {
      const i = n < a.count ? n : NONE;
      const j = n < a.count ? this.a.partners[n] : n - a.count;
      if (i === NONE ? !(b.frequencies[j] > 0) || this.b.partners[j] !== NONE : !(a.frequencies[i] > 0))
        continue;
      if (count === spare.length) spare.push(new Line());
      const line = spare[count];
      line.hasA = i !== NONE;
      line.hasB = j !== NONE;
      line.idA = line.hasA ? a.ids[i] : 0;
      line.idB = line.hasB ? b.ids[j] : 0;
      const inA = line.hasA ? Math.abs(a.amplitudes[i]) : 0;
      const inB = line.hasB ? Math.abs(b.amplitudes[j]) : 0;
      const amplitude = between(inA + floor, inB + floor, alpha) - floor;
      const atA = line.hasA ? this.a.octaves[i] : this.b.octaves[j];
      const atB = line.hasB ? this.b.octaves[j] : atA;
      const octave = atB + alpha * (atA - atB);
      const was = line.hasA && (aLeads || !line.hasB) ? this.a.lines[i] : this.b.lines[j];
      if (was === NONE) {
        line.id = this.nextId;
        this.nextId = (this.nextId + 1) & 0x3fffffff;
        line.detune = line.surplus = 0;
      } else {
        const old = before[was];
        const isSame = isPitched === this.wasPitched && isSamePair(old, line);
        line.id = old.id;
        line.detune = decay * (isSame ? old.detune : old.octave - octave);
        line.surplus = decay * (isSame ? old.surplus : old.amplitude - amplitude);
        if (Math.abs(line.detune) + Math.abs(line.surplus) < TINY) line.detune = line.surplus = 0;
      }
      line.octave = octave + line.detune;
      line.amplitude = Math.max(0, amplitude + line.surplus);
      out.ids[count] = line.id;
      out.frequencies[count] = Math.exp(line.octave * Math.LN2);
      out.amplitudes[count++] = line.amplitude;
    }
    out.count = this.count = count;
    this.wasPitched = isPitched;
    this.before = spare;
    this.spare = before;
  }

  private pair(first: Readonly<Partials>, second: Readonly<Partials>, aLeads: boolean): void {
    const { a, b } = this;
    a.read(first);
    b.read(second);
    a.findNearest(b);
    b.findNearest(a);
    for (let n = 0; n < this.count; n++) {
      const { hasA, hasB, idA, idB } = this.before[n];
      const i = hasA ? a.index.claim(idA) : NONE;
      const j = hasB ? b.index.claim(idB) : NONE;
      if (i !== NONE && (aLeads || !hasB)) a.lines[i] = n;
      if (j !== NONE && !(aLeads && hasA)) b.lines[j] = n;
      if (i === NONE || j === NONE || !a.keeps(i, j, b) || !b.keeps(j, i, a)) continue;
      a.partners[i] = j;
      b.partners[j] = i;
    }
    for (let i = 0; i < first.count; i++) {
      const j = a.nearest[i];
      if (j === NONE || b.nearest[j] !== i || a.partners[i] !== NONE || b.partners[j] !== NONE) continue;
      if (Math.abs(a.octaves[i] - b.octaves[j]) > REACH) continue;
      a.partners[i] = j;
      b.partners[j] = i;
    }
  }
}

const isSamePair = (x: Line, y: Line): boolean =>
  x.hasA === y.hasA && x.hasB === y.hasB && x.idA === y.idA && x.idB === y.idB;
