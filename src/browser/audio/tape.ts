import type { Hertz, Seconds } from '../../dsp/core/units.ts';
import { wavHeader, wavSamples } from '../../formats/sound/wav-writer.ts';
import type { TapePart } from '../storage/database.ts';
import type { TapePiece } from './tape-worklet.ts';
import tapeUrl from './tape-worklet.ts?worker&url';

const BITS = 24;
/** A context that has broken down never sends its last piece. */
const LAST_PIECE_MS = 2000;

/** The WAV file of a tape's parts. */
export function wavOfTape(sampleRate: Hertz, pieces: readonly (Blob | Uint8Array)[]): Blob {
  const samples = new Blob(pieces as BlobPart[]);
  const header = wavHeader(sampleRate, 2, samples.size / ((2 * BITS) / 8), BITS);
  return new Blob([header as BlobPart, samples], { type: 'audio/wav' });
}

/** Records a node's stereo output, sample for sample. */
export class Tape {
  private readonly node: AudioWorkletNode;
  /** As blobs, which the browser may move to the disk. */
  private readonly pieces: Blob[] = [];
  private length = 0;
  private onLastPiece: () => void = () => {};

  static async start(source: AudioNode, onPiece: (part: TapePart) => void): Promise<Tape> {
    await source.context.audioWorklet.addModule(tapeUrl);
    return new Tape(source, onPiece);
  }

  private constructor(
    readonly source: AudioNode,
    onPiece: (part: TapePart) => void,
  ) {
    const options: AudioWorkletNodeOptions = {
      numberOfOutputs: 0,
      channelCount: 2,
      channelCountMode: 'explicit',
    };
    this.node = new AudioWorkletNode(source.context, 'timbrel-tape', options);
    this.node.port.onmessage = ({ data: { channels, isLast } }: MessageEvent<TapePiece>) => {
      const samples = wavSamples(channels, BITS);
      this.pieces.push(new Blob([samples as BlobPart]));
      this.length += channels[0].length;
      if (isLast) this.onLastPiece();
      else onPiece({ kind: 'tape', sampleRate: source.context.sampleRate, samples });
    };
    source.connect(this.node);
  }

  get duration(): Seconds {
    return this.length / this.source.context.sampleRate;
  }

  /** Gives the WAV file. */
  async finish(): Promise<Blob> {
    this.source.disconnect(this.node);
    await new Promise<void>((resolve) => {
      this.onLastPiece = resolve;
      this.node.port.postMessage('stop');
      setTimeout(resolve, LAST_PIECE_MS);
    });
    return wavOfTape(this.source.context.sampleRate, this.pieces);
  }
}
