import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { Command } from 'commander';
import { APP_FOLDER } from '../../node/paths.ts';
import { didYouMean, UserError } from '../../patch/user-error.ts';
import { wholeFrom } from '../options.ts';
import { bridgeOsc, type Endpoint, endpointsFrom } from '../osc-bridge.ts';
import { fileServer } from '../server.ts';

/** The browser keeps a user's library per address, so the port stays the same from run to run. */
const DEFAULT_PORT = 7474;

interface Options {
  port: number;
  open: boolean;
  oscIn?: Endpoint[];
  oscOut?: Endpoint[];
}

export const serveCommand = new Command('serve')
  .description('serve the editor on loopback and open it (the default)')
  .option('--port <n>', 'the port; 0 takes any free one', wholeFrom(0, 65535), DEFAULT_PORT)
  .option('--no-open', 'do not open a browser')
  .option(
    '--osc-in <[host:]port>',
    'take OSC on this UDP port, on loopback by default; repeatable',
    endpointsFrom(0),
  )
  .option('--osc-out <[host:]port>', 'send OSC to this UDP port; repeatable', endpointsFrom(1))
  // As the default command, it is the one that gets a misspelt name.
  .allowExcessArguments()
  .action(async ({ port, open, oscIn = [], oscOut = [] }: Options, { args: [word], parent }: Command) => {
    if (word !== undefined) {
      const names = parent?.commands.map((command) => command.name()) ?? [];
      throw new UserError(
        `There is no command "${word}".${didYouMean(word, names)} The commands are ${names.join(', ')}.`,
      );
    }
    if (!existsSync(APP_FOLDER)) throw new UserError('The editor is not built. Run "npm run build".');
    const server = fileServer(APP_FOLDER);
    const osc = oscIn.length + oscOut.length > 0 ? await bridgeOsc(server, oscIn, oscOut) : undefined;
    await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
      throw new UserError(
        `Port ${port} is ${code === 'EADDRINUSE' ? 'in use' : 'not allowed'}. Choose another with --port.`,
      );
    });
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const lines = [
      `Timbrel is at ${url} (Ctrl-C stops it)`,
      ...(osc?.in ?? []).map((place) => `OSC comes in at UDP ${place}`),
      ...(osc?.out ?? []).map((place) => `OSC goes out to UDP ${place}`),
    ];
    console.log(lines.join('\n'));
    if (open) openBrowser(url);
  });

function openBrowser(url: string): void {
  const command = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  spawn(command, [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address above yourself.'))
    .unref();
}
