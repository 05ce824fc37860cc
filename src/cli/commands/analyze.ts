import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { type AnalysisOptions, analyzeSound } from '../../dsp/analysis/analyze-sound.ts';
import { DEFAULT_SETTINGS, LIMITS, WEIGHTINGS } from '../../dsp/analysis/settings.ts';
import type { Sound } from '../../dsp/core/sound.ts';
import { ANALYSIS_WRITERS } from '../../formats/analysis.ts';
import { checkOutput, writeWhole } from '../../node/files.ts';
import { UserError } from '../../patch/user-error.ts';
import { userHost } from '../host.ts';
import { numberFrom, wholeFrom } from '../options.ts';
import { progressLine } from '../progress.ts';

interface Options extends AnalysisOptions {
  output?: string;
}

const PIECES_PER_WRITE = 256;

export const analyzeCommand = new Command('analyze')
  .description("measure a recording's pitch, loudness, brightness, noisiness and onsets")
  .argument('<file>', 'a sound file, or a factory sound such as violin')
  .option('-o, --output <file>', 'a .csv, .json or .sdif file; by default CSV on standard output')
  .option(
    '--lowest <hz>',
    'the lowest pitch to find; by default 40',
    numberFrom(LIMITS.lowest.min, LIMITS.lowest.max),
  )
  .option(
    '--highest <hz>',
    'the highest pitch to find',
    numberFrom(LIMITS.highest.min, LIMITS.highest.max),
    DEFAULT_SETTINGS.highest,
  )
  .option(
    '--hop <seconds>',
    'the time between frames; by default 256 samples at 44.1 or 48 kHz',
    numberFrom(0.001, 1),
  )
  .option(
    '--partials <count>',
    'how many harmonics to write to JSON or SDIF',
    wholeFrom(LIMITS.partials.min, LIMITS.partials.max),
    DEFAULT_SETTINGS.partials,
  )
  .addOption(
    new Option('--weighting <curve>', 'how loudness allows for the ear')
      .choices(WEIGHTINGS)
      .default(DEFAULT_SETTINGS.weighting),
  )
  .action(async (file: string, { output = '-', ...options }: Options) => {
    const write = ANALYSIS_WRITERS.get(extname(output).toLowerCase() || '.csv');
    if (!write)
      throw new UserError(`Cannot tell what to write to "${output}". End its name in .csv, .json or .sdif.`);
    if (Number(options.lowest) >= Number(options.highest))
      throw new UserError('--lowest must be below --highest.');
    if (output !== '-') checkOutput(output, [file]);
    const { asset } = await userHost().load(existsSync(file) ? resolve(file) : file, 'sound');
    const progress = output === '-' && process.stdout.isTTY ? undefined : progressLine('Analysing');
    await writeWhole(output, batched(write(analyzeSound(asset as Sound, options, progress))));
    if (output !== '-') console.error(`Wrote ${output}.`);
  });

function* batched(pieces: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  const pending: Uint8Array[] = [];
  for (const piece of pieces)
    if (pending.push(Buffer.from(piece)) === PIECES_PER_WRITE) yield Buffer.concat(pending.splice(0));
  yield Buffer.concat(pending);
}
