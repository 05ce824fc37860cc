import type { StreamIn, StreamOut, StreamType, Timed } from './stream.ts';

/**
 * Makes the `process` of an effect on frames. Each frame goes out as a whole copy at the same time and span, which
 * `change` alters in place. `source` is the frame as it came.
 */
export const frameMapper =
  <T>(
    type: StreamType<T>,
    inlet: StreamIn<T>,
    outlet: StreamOut<T>,
    change: (frame: T, source: Readonly<T & Timed>) => void,
  ) =>
  (): void => {
    for (let i = 0; i < inlet.count; i++) {
      const source = inlet.at(i);
      const frame = outlet.push(source.time, source.span);
      type.copy(source, frame);
      change(frame, source);
    }
  };
