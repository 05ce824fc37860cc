import { Emitter } from '../engine/emitter.ts';

/** Something that changes, and tells those who listen. */
export class Store extends Emitter {
  changed(): void {
    this.emit();
  }
}
