import { type Database, keysOf, type TakePart } from './database.ts';
import { randomId } from './patch-storage.ts';

/** One recording, which goes to the database as it grows. */
export interface StoredTake {
  add(part: Omit<TakePart, 'take' | 'index'>): void;
  /** For when the whole is safe. */
  discard(): Promise<void>;
  /** Lets go of it undiscarded, so that the next visit finds it. */
  abandon(): void;
}

const lockOf = (take: string): string => `timbrel take ${take}`;

/**
 * The recordings that are under way, in every tab. The tab that makes one holds a lock on it, so a take whose
 * lock is free was cut short.
 */
export class TakeStorage {
  constructor(
    private readonly database: Database,
    private readonly locks: Pick<LockManager, 'request'> | undefined = navigator.locks,
  ) {}

  start(): StoredTake {
    const take = randomId();
    let count = 0;
    let abandon = (): void => {};
    const over = new Promise<void>((resolve) => {
      abandon = resolve;
    });
    // No part is written before the lock is held. Where locks are refused, so is the database.
    let writing: Promise<unknown> = new Promise<void>((held) => {
      const hold = (): Promise<void> => {
        held();
        return over;
      };
      Promise.resolve(this.locks?.request(lockOf(take), hold)).then(
        () => held(),
        () => held(),
      );
    });
    return {
      add: (part) => {
        const record = { ...part, take, index: count++ };
        writing = writing.then(() =>
          this.database.writeUnannounced((connection) => connection.put('takes', record)),
        );
      },
      discard: () => writing.then(() => this.erase(take)).then(abandon),
      abandon,
    };
  }

  /** Gives each take that was cut short to `save`, and then erases it. It waits for those that other tabs are making. */
  async recover(save: (parts: TakePart[]) => Promise<unknown>): Promise<void> {
    const keys = (await this.database.read((connection) => connection.getAllKeys('takes'))) ?? [];
    const recoverOne = async (take: string): Promise<void> => {
      const parts = await this.database.read((connection) => connection.getAll('takes', keysOf(take)));
      if (!parts?.length) return;
      await save(parts);
      await this.erase(take);
    };
    const takes = new Set(keys.map(([take]) => take));
    await Promise.all([...takes].map((take) => this.locks?.request(lockOf(take), () => recoverOne(take))));
  }

  private async erase(take: string): Promise<void> {
    await this.database.writeUnannounced((connection) => connection.delete('takes', keysOf(take)));
  }
}
