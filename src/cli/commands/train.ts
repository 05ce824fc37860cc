import { existsSync, statSync } from 'node:fs';
import { Command, Option } from 'commander';
import { library } from '../../../nodes/index.ts';
import { monoSound, type Sound, toMono } from '../../dsp/core/sound.ts';
import type { JobOutcome } from '../../engine/assets/jobs.ts';
import type { Settings } from '../../engine/assets/settings.ts';
import type { NodeDefinition } from '../../engine/nodes/node.ts';
import type { NumberParam } from '../../engine/nodes/params.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { readAsset, writeAsset } from '../../formats/assets.ts';
import type { Host } from '../../library/host.ts';
import { decodeWithFfmpeg } from '../../node/ffmpeg.ts';
import { checkOutput, readBytes, writeWhole } from '../../node/files.ts';
import { UserError } from '../../patch/user-error.ts';
import { userHost } from '../host.ts';
import { wholeFrom } from '../options.ts';
import { warn } from '../progress.ts';
import { filesIn } from '../settings.ts';

interface Options {
  output: string;
  clusters: number;
  iterations: number;
  order: number;
  partials: number;
  history: number;
  method: string;
  inputs?: string;
  outputs?: string;
  seed: number;
}

const paramsOf = (type: string): NodeDefinition['params'] => (library.get(type) as NodeDefinition).params;

/** A flag that stands for one of a node's parameters. */
function flagFor(type: string, name: string, about: string): Option {
  const { min, max, default: usual } = paramsOf(type)[name] as NumberParam;
  return new Option(`--${name} <n>`, about).argParser(wholeFrom(min, max)).default(usual);
}

export const trainCommand = new Command('train')
  .description('train a timbre model on recordings of one instrument')
  .argument('[recordings...]', 'sound files, or folders of them')
  .requiredOption('-o, --output <file>', 'the model to write, such as mine.model.json')
  .addOption(flagFor('cwm-model', 'clusters', 'how many clusters; 0 chooses by cross-validation'))
  .addOption(flagFor('cwm-model', 'iterations', 'the steps of expectation-maximisation'))
  .addOption(flagFor('cwm-model', 'order', "the order of each cluster's polynomial"))
  .addOption(flagFor('dataset', 'partials', 'the most harmonics'))
  .addOption(flagFor('cwm-model', 'history', 'how many past moments are inputs too'))
  .addOption(
    new Option('--method <name>', "plain is the thesis's model").choices(['body', 'plain']).default('body'),
  )
  .option('--inputs <csv>', 'learn from a table of inputs instead')
  .option('--outputs <csv>', 'and a table of outputs, row for row')
  .option('--seed <n>', 'the seed of the starting clusters', wholeFrom(0, 2 ** 32 - 1), 1)
  .action(async (paths: string[], { output, partials, seed, inputs, outputs, ...training }: Options) => {
    if (paths.length === 0 && !inputs && !outputs) {
      throw new UserError('Name the recordings to train on, or give --inputs and --outputs.');
    }
    const host = userHost();
    const run = async (type: string, settings: object): Promise<JobOutcome> => {
      const outcome = await host.run({ type, settings: settings as Settings, seed }, () => {});
      for (const warning of outcome.warnings ?? []) warn(warning);
      return outcome;
    };
    const load = async (path: string | undefined, kind: string): Promise<Asset | undefined> =>
      path === undefined ? undefined : (await host.load(path, kind)).asset;

    const files = paths.flatMap(recordingsIn);
    checkOutput(output, [...files, inputs ?? '', outputs ?? '']);
    const tables = { inputs: await load(inputs, 'table'), outputs: await load(outputs, 'table') };
    const datasets =
      files.length > 0
        ? [(await run('dataset', { sounds: await readAll(files, host), partials })).outlets.dataset]
        : [];
    const { outlets, plots } = await run('cwm-model', { ...training, ...tables, datasets });
    await writeWhole(output, [writeAsset((outlets.model ?? outlets.mapping) as Asset).bytes]);
    console.error(`Wrote ${output}: ${plots?.clusters.caption?.replace(' · ', ', ')}.`);
  });

/** A folder gives all the recordings in it and below it. Its other files are passed over. */
function recordingsIn(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const found = filesIn(path, 'sound');
  if (found.length === 0)
    throw new UserError(`The folder "${path}" holds no recordings that Timbrel can read.`);
  return found;
}

/** One at a time, and as one channel, so that twenty minutes of stereo need not be in memory at once. */
async function readAll(files: readonly string[], host: Host): Promise<Sound[]> {
  const sounds: Sound[] = [];
  for (const file of files) {
    const bytes = existsSync(file) ? readBytes(file) : await host.fileOf(file, 'sound');
    const sound = await readAsset<Sound>(bytes, 'sound', file, warn, decodeWithFfmpeg);
    sounds.push({ ...sound, ...monoSound(toMono(sound), sound.sampleRate) });
  }
  return sounds;
}
