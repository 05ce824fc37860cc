import { type Random, WHOLES } from '../core/random.ts';

const TURN_CHANCE = 0.25;

/** Holds a recorded note for any length, by going to and fro between turning points in its steady part. */
export class SustainLoop {
  /** In frames: where it is, and how far `move` takes it. */
  place = 0;
  stride = 0;
  private turns: readonly number[] = [];
  /** The index of the turning point that lies ahead. */
  private ahead = 0;
  private direction = 1;

  /**
   * With `random`, it also turns by chance at the inner points, so that it never repeats. It then mirrors what it
   * overshoots by, and so never reads outside the steady part.
   */
  constructor(private readonly random?: Random) {}

  /** Heads forwards for one of these rising points. With none, it plays straight on. */
  aim(turns: readonly number[], ahead = 0): void {
    this.turns = turns;
    this.ahead = ahead;
    this.direction = 1;
  }

  /** Says what it did at a turning point, if it came to one. Unless it `loops`, it keeps its direction. */
  move(loops = true): 'passed' | 'turned' | undefined {
    const { turns, ahead, direction, random } = this;
    const last = turns.length - 1;
    this.place += direction * this.stride;
    if (!loops || last < 0 || direction * (this.place - turns[ahead]) < 0) return undefined;
    const isEnd = ahead === (direction > 0 ? last : 0);
    const turned = isEnd || (random && ahead > 0 && ahead < last && random.whole() < TURN_CHANCE * WHOLES);
    if (turned) this.direction = -direction;
    if (turned && random)
      this.place = Math.max(turns[0], Math.min(2 * turns[ahead] - this.place, turns[last]));
    this.ahead += this.direction;
    return turned ? 'turned' : 'passed';
  }
}
