import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../src/node/paths.ts';

const BUILT = join(ROOT, 'dist/cli/timbrel.js');

/** A folder with these files in it, for one test, and the built `timbrel` command run from there. */
export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'timbrel-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const at = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  return {
    at,
    run(...words) {
      const { status, stdout, stderr } = spawnSync(process.execPath, [BUILT, ...words], {
        cwd,
        maxBuffer: 1e8,
      });
      return { status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
    },
    start(...words) {
      const child = spawn(process.execPath, [BUILT, ...words], { cwd });
      onTestFinished(() => void child.kill());
      return child;
    },
  };
}
