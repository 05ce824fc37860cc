import type { Seconds } from '../../dsp/core/units.ts';
import { UserError } from '../../patch/user-error.ts';
import { addEngineModule } from '../audio/engine-node.ts';

/** The smallest WebAssembly module with a SIMD value in it: one function type that returns a vector. */
const SIMD_PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123);

const LONGEST_HOLD_MS = 1000;
const STEADY_BUFFER: Seconds = 0.06;

/** What this browser lacks that Timbrel needs, in plain words. */
export function browserLack(): string | undefined {
  if (typeof AudioWorkletNode === 'undefined')
    return isSecureContext
      ? 'This browser has no AudioWorklet, so Timbrel cannot make sound in it. Please update it.'
      : 'Timbrel can make sound only on a secure page. Open it over https, or on localhost.';
  if (typeof WebAssembly === 'undefined')
    return 'WebAssembly is switched off in this browser, so analysis and resynthesis stay silent. Allow it for this site.';
  if (!WebAssembly.validate(SIMD_PROBE))
    return 'This browser has no WebAssembly SIMD, so analysis and resynthesis stay silent. Please update it.';
  return undefined;
}

export interface SpeakerEvents {
  /** The context was suspended, or runs again. */
  state(): void;
  /** The system now plays through another device. */
  moved(): void;
  /** The device stopped working, and the context with it. */
  failed(): void;
}

/** An audio context with the engine's code in it, which keeps running for as long as it is wanted. */
export class Speakers {
  readonly context: AudioContext;
  private isWanted = false;
  private holds = 0;
  private readonly ready: Promise<void>;
  private readonly listening = new AbortController();
  private outputName: string | undefined;

  constructor(
    isSteady: boolean,
    private readonly events: SpeakerEvents,
  ) {
    if (typeof AudioWorkletNode === 'undefined') throw new UserError(browserLack());
    this.context = new AudioContext({ latencyHint: isSteady ? STEADY_BUFFER : 'interactive' });
    this.ready = addEngineModule(this.context).catch(() => {
      throw new UserError('The sound engine did not load. Check the connection, and try again.');
    });
    const options = { capture: true, signal: this.listening.signal };
    const steer = (): void => this.steer();
    this.context.addEventListener('statechange', steer, options);
    this.context.addEventListener('statechange', events.state, options);
    this.context.addEventListener('error', events.failed, options);
    // Some systems give the sound back only at a touch, or when the page is in front again.
    for (const type of ['pointerup', 'keydown', 'visibilitychange'])
      document.addEventListener(type, steer, options);
    navigator.mediaDevices?.addEventListener('devicechange', () => this.checkOutput(), options);
    void this.checkOutput();
  }

  /** Undefined in Firefox: asking it for `outputLatency` during play can deadlock its audio threads and the page. */
  get latency(): Seconds | undefined {
    if (navigator.userAgent.includes('Firefox/')) return undefined;
    return this.context.baseLatency + (this.context.outputLatency ?? 0);
  }

  /** How often the device has run out of sound. Only some browsers tell. */
  get underruns(): number | undefined {
    return (this.context as { playbackStats?: { underrunEvents: number } }).playbackStats?.underrunEvents;
  }

  /** A `hold` should follow, and the device runs when that ends. */
  async start(): Promise<void> {
    this.isWanted = true;
    // Some browsers let a context run for the first time only during a click.
    if (this.context.currentTime === 0) this.steer();
    await this.ready;
  }

  /** Lets the system have its device, and its battery, back. */
  rest(): void {
    this.isWanted = false;
    this.steer();
  }

  /** Keeps the device waiting while the audio thread is busy, until the result is called, or for a second. */
  hold(): () => void {
    this.holds++;
    this.steer();
    let isHeld = true;
    const letGo = (): void => {
      if (isHeld) this.holds--;
      isHeld = false;
      this.steer();
    };
    setTimeout(letGo, LONGEST_HOLD_MS);
    return letGo;
  }

  close(): void {
    this.listening.abort();
    if (this.context.state !== 'closed') void this.context.close();
  }

  /** Only a running context is suspended. One that is still resuming can end up silent in Chromium, yet say that it runs. */
  private steer(): void {
    const shouldRun = this.isWanted && this.holds === 0;
    if (shouldRun === (this.context.state === 'running')) return;
    // A refusal leaves it suspended, which the status bar shows, and the next touch tries again.
    (shouldRun ? this.context.resume() : this.context.suspend()).catch(() => {});
  }

  private async checkOutput(): Promise<void> {
    const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
    // The system's choice comes first. It has no name until the page may use the microphone.
    const before = this.outputName;
    this.outputName = devices.find(({ kind }) => kind === 'audiooutput')?.label;
    if (before && this.outputName && before !== this.outputName) this.events.moved();
    this.steer();
  }
}
