// Copies what it hears to the page, on the audio thread. Any message ends it.

declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

export interface TapePiece {
  readonly channels: readonly Float32Array[];
  readonly isLast: boolean;
}

const PIECE_SAMPLES = 16384;

class TapeProcessor extends AudioWorkletProcessor {
  private readonly channels = [new Float32Array(PIECE_SAMPLES), new Float32Array(PIECE_SAMPLES)];
  private filled = 0;
  private isRunning = true;

  constructor() {
    super();
    this.port.onmessage = () => {
      this.isRunning = false;
      const channels = this.channels.map((channel) => channel.slice(0, this.filled));
      this.port.postMessage({ channels, isLast: true } satisfies TapePiece);
    };
  }

  process(inputs: Float32Array[][]): boolean {
    const input = inputs[0];
    if (!this.isRunning || input.length === 0) return this.isRunning;
    this.channels[0].set(input[0], this.filled);
    this.channels[1].set(input[1], this.filled);
    this.filled += input[0].length;
    if (this.filled === PIECE_SAMPLES) {
      this.port.postMessage({ channels: this.channels, isLast: false } satisfies TapePiece);
      this.filled = 0;
    }
    return true;
  }
}

registerProcessor('timbrel-tape', TapeProcessor);
