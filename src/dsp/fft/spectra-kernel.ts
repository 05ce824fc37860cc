// The FFT and the loops around it share one memory, so that a frame is copied in once and stays there.

import { nextPowerOfTwo } from '../core/units.ts';
import code, { type Routines } from '../kernels/compiled/spectra.ts';
import { sharedKernel } from '../kernels/kernel.ts';
import { FREE } from '../kernels/post.ts';

type Address = number;

export const spectraKernel = sharedKernel<Routines>(code);

/** A run of floats in the kernel's memory. */
export class Area {
  /** Whose values it holds now. */
  tenant: object | undefined = undefined;
  private view: Float32Array = new Float32Array(0);
  private wholeView: Int32Array = new Int32Array(0);

  constructor(
    readonly address: Address,
    readonly length: number,
  ) {}

  get floats(): Float32Array {
    // Growth replaces the memory, which empties old views of it.
    if (this.view.length === 0)
      this.view = new Float32Array(spectraKernel().f32.buffer, this.address, this.length);
    return this.view;
  }

  get wholes(): Int32Array {
    if (this.wholeView.length === 0)
      this.wholeView = new Int32Array(this.floats.buffer, this.address, this.length);
    return this.wholeView;
  }

  part(start: number, length: number): Area {
    return new Area(this.address + 4 * start, length);
  }
}

/** A cache line, in floats. Areas start on one, and loops may run over their ends by one. */
const LINE = 16;
const areas = new Map<string, Area>();
let taken = 4 * FREE;

/** Areas are never freed, so all who ask for one of the same purpose and about the same length share it. */
export function areaFor(purpose: string, length: number, fill?: (floats: Float32Array) => void): Area {
  const room = nextPowerOfTwo(Math.max(LINE, length));
  const known = areas.get(`${purpose} ${room}`);
  if (known) return known;
  const area = new Area(taken, room);
  taken += 4 * (room + LINE);
  spectraKernel().reserve(taken);
  areas.set(`${purpose} ${room}`, area);
  fill?.(area.floats);
  return area;
}

/** Values for the kernel to read. They are copied in only when others have taken their place. */
export class KernelConstants {
  readonly length: number;
  private readonly values: Float32Array;
  private readonly area: Area;

  /** Zeros follow them, up to a whole vector. */
  constructor(purpose: string, values: Float32Array) {
    this.length = values.length;
    this.values = new Float32Array(4 * Math.ceil(values.length / 4));
    this.values.set(values);
    this.area = areaFor(purpose, this.values.length);
  }

  place(): Address {
    const { area } = this;
    if (area.tenant !== this) area.floats.set(this.values);
    area.tenant = this;
    return area.address;
  }
}
