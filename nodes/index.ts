import { type Family, type Library, libraryOf } from '../src/engine/nodes/node.ts';
import analysis from './analysis/index.ts';
import control from './control/index.ts';
import io from './io/index.ts';
import laguerre from './laguerre/index.ts';
import lansky from './lansky/index.ts';
import notes from './notes/index.ts';
import osc from './osc/index.ts';
import packets from './packets/index.ts';
import pca from './pca/index.ts';
import signal from './signal/index.ts';
import structure from './structure/index.ts';
import synthesis from './synthesis/index.ts';
import timbre from './timbre/index.ts';
import views from './views/index.ts';

/** In the palette's order. */
export const families: readonly Family[] = [
  io,
  analysis,
  timbre,
  synthesis,
  lansky,
  laguerre,
  packets,
  pca,
  signal,
  control,
  notes,
  osc,
  views,
  structure,
];

export const library: Library = libraryOf(families.flatMap((family) => family.nodes));
