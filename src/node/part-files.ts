// An output is written under a name that says who is writing it, so that what a killed command left can be cleared.
import { readdirSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { contentHash } from '../patch/content-hash.ts';

const PART = /^\.timbrel-(\d+)(?:-(\w+))?\.part$/;
const COMPUTER = contentHash(hostname()).slice(0, 8);
/** On a shared disk, only its age can tell that another computer has given a file up. */
const FOREIGN_LIFE_MS = 24 * 3600 * 1000;

export const partFileIn = (folder: string): string =>
  join(folder, `.timbrel-${process.pid}-${COMPUTER}.part`);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [, pid, computer = COMPUTER] = PART.exec(name) ?? [];
  if (!pid) return false;
  if (computer !== COMPUTER) return Date.now() - statSync(join(folder, name)).mtimeMs > FOREIGN_LIFE_MS;
  // In a container every run may have the same id, and a command writes one file at a time.
  return Number(pid) === process.pid || !isRunning(Number(pid));
}

/** Tidying must never stop a write: the folder may be unlistable, and a file may be someone else's. */
function ifAllowed(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
  }
}

export function removeAbandonedParts(folder: string): void {
  ifAllowed(() => {
    for (const name of readdirSync(folder))
      ifAllowed(() => isAbandoned(folder, name) && rmSync(join(folder, name)));
  });
}
