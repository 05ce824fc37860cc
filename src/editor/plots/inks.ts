import type { Display, Layer } from '../../engine/nodes/plot.ts';
import { theme } from '../shell/theme.ts';

const resolved = new Map<string, string>();
theme.subscribe(() => resolved.clear());

/** A colour of theme.css as a canvas needs it, with `light-dark()` worked out. */
export function ink(name: string): string {
  let colour = resolved.get(name);
  if (!colour) {
    const swatch = document.body.appendChild(document.createElement('i'));
    swatch.style.color = `var(--${name})`;
    colour = getComputedStyle(swatch).color;
    swatch.remove();
    resolved.set(name, colour);
  }
  return colour;
}

const HUES = ['features', 'signal', 'partials', 'event', 'noise', 'asset', 'frame'];

/** A display starts from the colour of the cable that usually carries what it shows. */
const FIRST_HUE: Readonly<Record<Display['kind'], string>> = {
  curves: 'features',
  waveform: 'signal',
  spectrum: 'partials',
  scatter: 'features',
  matrix: 'partials',
  meter: 'features',
};

/** The colour of each layer. Layers of one name share theirs. */
export function layerInks(layers: readonly Layer[], kind: Display['kind']): string[] {
  const hues = [FIRST_HUE[kind], ...HUES.filter((hue) => hue !== FIRST_HUE[kind])];
  const subjects = [
    ...new Set(layers.filter(({ role = 'main' }) => role === 'main').map(({ name }) => name)),
  ];
  return layers.map(({ role, name }) => {
    if (role === 'reference') return ink('plot-reference');
    if (role === 'now') return ink('text');
    return ink(`cable-${hues[subjects.indexOf(name) % hues.length]}`);
  });
}

const HEAT_STOPS = 5;
const heatMaps = new Map<boolean, Uint8ClampedArray>();

/** 256 RGBA colours, from the background to the strongest. */
export function heatMap(): Uint8ClampedArray {
  let map = heatMaps.get(theme.isDark);
  if (!map) {
    const pen = new OffscreenCanvas(256, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
    const ramp = pen.createLinearGradient(0, 0, 256, 0);
    for (let i = 0; i < HEAT_STOPS; i++) ramp.addColorStop(i / (HEAT_STOPS - 1), ink(`heat-${i}`));
    pen.fillStyle = ramp;
    pen.fillRect(0, 0, 256, 1);
    map = pen.getImageData(0, 0, 256, 1).data;
    heatMaps.set(theme.isDark, map);
  }
  return map;
}
