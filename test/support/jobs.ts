import { library } from '../../nodes/index.ts';
import { runJob } from '../../src/engine/assets/jobs.ts';
import { hostWith } from './patches.ts';

/** Runs a node's job, with defaults for the settings left out. */
export function job(type, settings) {
  const defaults = Object.entries(library.get(type).params).map(([name, spec]) => [name, spec.default]);
  return runJob(
    library,
    { type, seed: 1, settings: { ...Object.fromEntries(defaults), ...settings } },
    () => {},
  );
}

export const factorySound = async (name) => (await hostWith().load(name, 'sound')).asset;
