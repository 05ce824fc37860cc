import { Command } from 'commander';
import { library } from '../../../nodes/index.ts';
import { type NamedAsset, namedAssets } from '../../engine/assets/named-assets.ts';
import { compile } from '../../engine/compile/compile.ts';
import { SettingsReader } from '../../library/settings.ts';
import { checkOutput, writeWhole } from '../../node/files.ts';
import { openPatch } from '../../node/patch-files.ts';
import { writeBundle } from '../../patch/bundle.ts';
import { setControl } from '../../patch/edits.ts';
import { describeSize } from '../../patch/limits.ts';
import type { Patch } from '../../patch/patch.ts';
import { libraryReference, libraryReferencesIn, replaceReferences } from '../../patch/references.ts';
import { patchHost } from '../host.ts';
import { allowReadOption } from '../options.ts';
import { inputOption, parseSettings, type SettingOptions, setOption } from '../settings.ts';

interface Options extends SettingOptions {
  output: string;
  allowRead?: string[];
}

export const bundleCommand = new Command('bundle')
  .description('pack a patch with its recordings and models into one file')
  .argument('<patch>', 'a patch file, a bundle, or a shipped patch')
  .requiredOption('-o, --output <file>', 'the bundle to write, such as name.timbrel.zip')
  .addOption(inputOption())
  .addOption(setOption())
  .addOption(allowReadOption())
  .action(async (name: string, options: Options) => {
    const { output, allowRead = [] } = options;
    const opened = openPatch(name);
    const { settings, typed } = parseSettings(opened.patch, options);
    const pathsRead = [opened.path, ...typed];
    const host = patchHost(opened, [...allowRead, ...typed], pathsRead);
    const patch = (await new SettingsReader(host).editFor(opened.patch, settings))(opened.patch);
    const files = new Map<string, Uint8Array>();
    const renamed = new Map<string, string>();
    for (const { reference, kind } of everyAsset(patch)) {
      if (await host.platform.hasFactory(reference, kind)) continue;
      const path = host.given.get(reference)?.location?.toString() ?? reference;
      const bytes = await host.fileOf(path, kind);
      // Only what reads as an asset is packed, so a patch cannot collect other files from its folder.
      if (!opened.files.has(reference)) await host.load(reference, kind);
      const packed = libraryReference(path, bytes);
      renamed.set(reference, packed);
      files.set(packed, bytes);
    }
    checkOutput(output, pathsRead);
    const bundle = writeBundle({ patch: replaceReferences(patch, renamed), files });
    await writeWhole(output, [bundle]);
    const count = `${files.size} ${files.size === 1 ? 'file' : 'files'}`;
    console.error(`Wrote ${output}: the patch and ${count}, ${describeSize(bundle.length)}.`);
  });

/** With those that only a preset or a bypassed node names, or that a cable now replaces. */
function everyAsset(patch: Patch): Omit<NamedAsset, 'node'>[] {
  const awake = (whole: Patch): Patch => ({
    ...whole,
    nodes: whole.nodes.map((node) => ({ ...node, bypass: false, patch: node.patch && awake(node.patch) })),
  });
  const recalled = (patch.presets ?? []).map(({ values }) =>
    Object.entries(values).reduce((edited, [name, value]) => setControl(edited, name, value), patch),
  );
  const named = [patch, ...recalled].flatMap((state) =>
    namedAssets({ ...compile(awake(state), library).graph, cables: [] }, library),
  );
  const known = new Set(named.map(({ reference }) => reference));
  const unknown = libraryReferencesIn(patch).filter((reference) => !known.has(reference));
  return [...named, ...unknown.map((reference) => ({ reference, kind: 'file' }))];
}
