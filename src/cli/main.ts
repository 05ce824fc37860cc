#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { describeOutputFailure } from '../node/files.ts';
import { UserError } from '../patch/user-error.ts';
import { analyzeCommand } from './commands/analyze.ts';
import { bundleCommand } from './commands/bundle.ts';
import { checkCommand } from './commands/check.ts';
import { nodesCommand } from './commands/nodes.ts';
import { renderCommand } from './commands/render.ts';
import { serveCommand } from './commands/serve.ts';
import { trainCommand } from './commands/train.ts';
import { printable } from './progress.ts';

const program = new Command('timbrel')
  .description(manifest.description)
  .version(manifest.version)
  .addCommand(serveCommand, { isDefault: true })
  .addCommand(renderCommand)
  .addCommand(analyzeCommand)
  .addCommand(trainCommand)
  .addCommand(bundleCommand)
  .addCommand(checkCommand)
  .addCommand(nodesCommand);

let outputFailure: NodeJS.ErrnoException | undefined;
process.stdout.on('error', (error) => {
  outputFailure = error;
  process.exit(0);
});
// `--help` and `--version` exit before the event comes.
process.on('exit', () => {
  const failure: NodeJS.ErrnoException | null = outputFailure ?? process.stdout.errored;
  // A reader such as `head` may stop listening, which is no failure.
  if (!failure || failure.code === 'EPIPE') return;
  console.error(describeOutputFailure(failure));
  process.exitCode = 1;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(printable(error.message));
  process.exitCode = 1;
}
