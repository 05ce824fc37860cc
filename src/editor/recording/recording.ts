import { Tape } from '../../browser/audio/tape.ts';
import type { TapePart } from '../../browser/storage/database.ts';
import { Store } from '../../browser/store.ts';
import { autosave } from '../autosave/autosave.ts';
import { deliverSound } from '../files/bounce-dialog.ts';
import { notices, player } from '../state/app.ts';
import { timeStamp } from '../widgets/format.ts';
import { startStoring } from './live-takes.ts';

const LONGEST_SECONDS = 3600;

/** Records what is played, until it is told to stop or the sound does. */
class Recording extends Store {
  tape: Tape | undefined;
  private isStarting = false;
  private storing: ReturnType<typeof startStoring> | undefined;
  private title = '';

  constructor() {
    super();
    player.subscribe(() => {
      if (this.tape && this.tape.source !== player.output) void notices.attempt(() => this.stop());
    });
    addEventListener('beforeunload', (event) => this.tape && event.preventDefault());
  }

  /** Starts playing too. */
  async start(): Promise<void> {
    if (this.tape || this.isStarting) return;
    this.isStarting = true;
    try {
      await player.play();
      if (!player.output) return;
      this.title = `${autosave.title} ${timeStamp()}`;
      this.tape = await Tape.start(player.output, (part) => this.grew(part));
      this.storing = startStoring();
    } finally {
      this.isStarting = false;
      this.changed();
    }
  }

  async stop(): Promise<void> {
    const { tape, title, storing } = this;
    this.tape = this.storing = undefined;
    this.changed();
    if (!tape) return;
    try {
      deliverSound(title, await tape.finish().finally(storing?.release));
      await storing?.stored?.discard();
    } finally {
      storing?.stored?.abandon();
    }
  }

  private grew(content: TapePart): void {
    this.storing?.stored?.add({ title: this.title, content });
    this.changed();
    if (!this.tape || this.tape.duration < LONGEST_SECONDS) return;
    notices.warn('The recording has stopped at its limit of one hour.');
    void notices.attempt(() => this.stop());
  }
}

export const recording = new Recording();
