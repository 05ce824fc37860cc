import { Command } from 'commander';
import { library } from '../../../nodes/index.ts';
import { namedAssets } from '../../engine/assets/named-assets.ts';
import { lessonFaults } from '../../engine/compile/check-lesson.ts';
import { compile } from '../../engine/compile/compile.ts';
import { describeFault, type Fault, nodeFault } from '../../engine/compile/fault.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { silenceOf } from '../../engine/compile/silence.ts';
import { openPatch } from '../../node/patch-files.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';
import { withLines } from '../fault-lines.ts';
import { patchHost } from '../host.ts';
import { allowReadOption } from '../options.ts';
import { printable } from '../progress.ts';

export const checkCommand = new Command('check')
  .description('list every fault in a patch, with its place, and warn of what cannot sound')
  .argument('<patch...>', 'patch files, bundles, or shipped patches')
  .addOption(allowReadOption())
  .action(async (names: string[], { allowRead }: { allowRead?: string[] }) => {
    for (const name of names) {
      try {
        const { faults, graph } = await examine(name, allowRead);
        // A faulty part is left out of the graph, so its cables would only seem to be missing.
        const lines = faults.length > 0 ? faults.map(describeFault) : warningsOf(graph);
        for (const line of lines) console.log(printable(`${name}: ${line}`));
        if (lines.length === 0) console.log(`${name}: no faults`);
        if (faults.length > 0) process.exitCode = 1;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        console.log(printable(error.message));
        process.exitCode = 1;
      }
    }
  });

function warningsOf(graph: Graph): string[] {
  const { hints, cause } = silenceOf(graph, library);
  const warnings = [...hints.map(describeFault), ...(cause ? [`Nothing will be heard. ${cause}`] : [])];
  return warnings.map((warning) => `warning: ${warning}`);
}

/** The faults of the wiring and of the lesson, and the assets that do not load. No job is run. */
export async function examine(
  name: string,
  allowed: readonly string[] = [],
): Promise<{ faults: Fault[]; graph: Graph }> {
  const opened = openPatch(name);
  const { patch } = opened;
  const { graph, faults } = compile(patch, library);
  const host = patchHost(opened, allowed);
  for (const { node, reference, kind } of namedAssets(graph, library)) {
    await host.load(reference, kind).catch((error) => faults.push(nodeFault(node, messageOf(error))));
  }
  return { faults: [...withLines(faults, opened), ...lessonFaults(patch, library)], graph };
}
