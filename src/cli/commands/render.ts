import { extname } from 'node:path';
import { Command, Option } from 'commander';
import { library } from '../../../nodes/index.ts';
import { compile } from '../../engine/compile/compile.ts';
import { prepareRender, refuse } from '../../engine/render.ts';
import { wavPieces } from '../../formats/sound/wav-pieces.ts';
import type { WavBits } from '../../formats/sound/wav-writer.ts';
import { SettingsReader } from '../../library/settings.ts';
import { checkOutput, writeWhole } from '../../node/files.ts';
import { openPatch } from '../../node/patch-files.ts';
import { LONGEST_RENDER } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';
import { withLines } from '../fault-lines.ts';
import { patchHost } from '../host.ts';
import { allowReadOption, numberFrom, wholeFrom } from '../options.ts';
import { progressLine, warn } from '../progress.ts';
import { inputOption, parseSettings, type SettingOptions, setOption } from '../settings.ts';

interface Options extends SettingOptions {
  output: string;
  duration?: number;
  rate?: number;
  seed: number;
  keepLatency?: boolean;
  bits: string;
  allowRead?: string[];
}

const OTHER_SOUND_FILES = /^\.(mp3|flac|ogg|opus|m4a|aac|aiff?|aifc|caf|webm)$/i;

export const renderCommand = new Command('render')
  .description('render a patch to a WAV file')
  .argument('<patch>', 'a patch file, a bundle, or a shipped patch such as thesis/morph')
  .requiredOption('-o, --output <file>', 'the WAV file to write; - is standard output')
  .addOption(inputOption())
  .addOption(setOption())
  .option(
    '--duration <seconds>',
    'the length; by default that of the input, plus any tail',
    numberFrom(0.001, LONGEST_RENDER),
  )
  .option('--rate <hz>', "the sample rate; by default the input's, else 48000", wholeFrom(8000, 192000))
  .option('--seed <n>', 'the seed of everything random', wholeFrom(0, 2 ** 32 - 1), 1)
  .option('--keep-latency', 'leave in the delay that a live player hears')
  .addOption(
    new Option('--bits <n>', 'bits per sample; 32 is floating point')
      .choices(['16', '24', '32'])
      .default('24'),
  )
  .addOption(allowReadOption())
  .action(async (name: string, options: Options) => {
    const { output, rate, duration, seed, keepLatency, allowRead = [] } = options;
    if (OTHER_SOUND_FILES.test(extname(output))) {
      throw new UserError(`Timbrel renders WAV, not ${extname(output)}. End the output's name with .wav.`);
    }
    const opened = openPatch(name);
    const { settings, typed } = parseSettings(opened.patch, options);
    checkOutput(output, [opened.path, ...typed]);
    const pathsRead: string[] = [];
    const host = patchHost(opened, [...allowRead, ...typed], pathsRead);
    const patch = (await new SettingsReader(host).editFor(opened.patch, settings))(opened.patch);
    refuse(withLines(compile(patch, library).faults, opened));
    const how = { sampleRate: rate, duration, seed, keepLatency, onWarning: warn };
    const render = await prepareRender(patch, library, host, how);
    checkOutput(output, pathsRead);
    await writeWhole(output, wavPieces(render, Number(options.bits) as WavBits, progressLine('Rendering')));
    const seconds = (render.length / render.sampleRate).toFixed(2);
    console.error(
      `Wrote ${output === '-' ? 'the output' : output}: ${seconds} s at ${render.sampleRate} Hz.`,
    );
  });
