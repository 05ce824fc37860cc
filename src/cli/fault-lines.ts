// A value in quotes is a slip in a patch's text, so its fault gives the line as well as the node.
import { library } from '../../nodes/index.ts';
import type { Fault } from '../engine/compile/fault.ts';
import { quotesFault } from '../engine/compile/quoted-values.ts';
import { shapeOf } from '../engine/compile/shapes.ts';
import type { OpenedPatch } from '../node/patch-files.ts';
import { patchFileIn } from '../patch/bundle.ts';
import { decodeText } from '../patch/encoding.ts';
import { lineFinder } from '../patch/json-lines.ts';
import { own, type Patch } from '../patch/patch.ts';

/** Each takes a pass over the text. */
const MOST_LOCATED = 100;

interface Quoted extends Pick<Fault, 'node' | 'message'> {
  /** In the patch file. */
  readonly path: (string | number)[];
}

function quotedIn({ nodes }: Patch, outer = '', above: Quoted['path'] = []): Quoted[] {
  return nodes.flatMap((node, i) => {
    const [id, path] = [outer + node.id, [...above, 'nodes', i]];
    const specs = shapeOf(node, library)?.params ?? {};
    const here = Object.entries(node.params ?? {}).flatMap(([name, value]) => {
      const spec = own(specs, name);
      const message = spec && quotesFault(name, spec, value);
      return message ? { node: id, message, path: [...path, 'params', name] } : [];
    });
    return node.patch ? [...here, ...quotedIn(node.patch, `${id}/`, [...path, 'patch'])] : here;
  });
}

export function withLines(faults: readonly Fault[], { patch, bytes }: OpenedPatch): readonly Fault[] {
  const quoted = faults.length > 0 ? quotedIn(patch).slice(0, MOST_LOCATED) : [];
  if (quoted.length === 0) return faults;
  const lineOf = lineFinder(decodeText(patchFileIn(bytes)));
  return faults.map((fault) => {
    const found = quoted.find(({ node, message }) => node === fault.node && message === fault.message);
    return found ? { ...fault, place: `line ${lineOf(found.path)}, ${fault.place}` } : fault;
  });
}
