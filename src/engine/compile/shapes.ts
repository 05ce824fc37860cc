// Most nodes have the ports and parameters that they declare. Those that give a patch its structure take theirs
// from what they hold or carry.
import { splitAddress } from '../../patch/address.ts';
import { type Control, own, type Patch, type PatchNode } from '../../patch/patch.ts';
import type { Library, NodeDefinition, Shape } from '../nodes/node.ts';
import { assetList, choice, type ParamSpec } from '../nodes/params.ts';
import { type OutletSpec, result, signal, value } from '../nodes/ports.ts';

/** The ports and parameters of a node in a patch, or undefined if the library has no such node. */
export function shapeOf(node: PatchNode, library: Library): Shape | undefined {
  const definition = library.get(node.type);
  if (!definition?.structure) return definition;
  if (!holdsPatch(definition)) return junctionShape(node, definition, library);
  return node.patch ? boxShape(node.patch, definition, library) : definition;
}

export const holdsPatch = ({ structure }: Shape): boolean => structure === 'subpatch' || structure === 'poly';

const cableTypes = new WeakMap<Library, ReadonlyMap<string, OutletSpec>>();

/** A port for each thing that a cable can carry among these nodes. */
function cableTypesIn(library: Library): ReadonlyMap<string, OutletSpec> {
  const known = cableTypes.get(library);
  if (known) return known;
  const ports = [...library.values()].flatMap(({ inlets, outlets, params }): OutletSpec[] => [
    ...Object.values(inlets),
    ...Object.values(outlets),
    ...Object.values(params).flatMap((spec) => (spec.kind === 'asset' ? result(spec.carries, '') : [])),
  ]);
  const plain = [signal(''), value('')];
  const types = new Map([...plain, ...ports, ...plain].map((port) => [port.carries, port]));
  cableTypes.set(library, types);
  return types;
}

function portOf(node: PatchNode, library: Library, about: string): OutletSpec {
  const port = cableTypesIn(library).get(String(own(node.params, 'carries'))) ?? signal('');
  return { ...port, extra: false, about };
}

/** Assets come in through parameters, and all else through inlets. */
function entrances(ports: readonly (readonly [string, OutletSpec])[]): Pick<Shape, 'inlets' | 'params'> {
  return {
    inlets: Object.fromEntries(
      ports.flatMap(([name, port]) => (port.family === 'asset' ? [] : [[name, port]])),
    ),
    params: Object.fromEntries(
      ports.flatMap(([name, { family, carries, about }]) =>
        family === 'asset' ? [[name, assetList(carries, { about })]] : [],
      ),
    ),
  };
}

function junctionShape(node: PatchNode, definition: NodeDefinition, library: Library): Shape {
  const options = [...cableTypesIn(library).keys()];
  const carries = choice({ options, default: 'signal', about: definition.params.carries.about });
  const typed = (ports: Shape['outlets']): [string, OutletSpec][] =>
    Object.entries(ports).map(([name, { about }]) => [name, portOf(node, library, about)]);
  const { inlets, params } = entrances(typed(definition.inlets));
  return {
    ...definition,
    inlets,
    outlets: Object.fromEntries(typed(definition.outlets)),
    params: { ...definition.params, carries, ...params },
  };
}

const boxShapes = new WeakMap<Patch, { library: Library; definition: NodeDefinition; shape: Shape }>();

function boxShape(patch: Patch, definition: NodeDefinition, library: Library): Shape {
  const known = boxShapes.get(patch);
  if (known?.library === library && known.definition === definition) return known.shape;
  // Entered at once, so that a patch that holds itself comes to an end.
  const entry = { library, definition, shape: definition as Shape };
  boxShapes.set(patch, entry);
  const ports = (structure: Shape['structure']): [string, OutletSpec][] =>
    patch.nodes
      .filter(({ type }) => library.get(type)?.structure === structure)
      .map((node) => [node.id, portOf(node, library, node.label ?? `The ${structure} "${node.id}" inside.`)]);
  const { inlets, params } = entrances(ports('inlet'));
  const nodes = new Map(patch.nodes.map((node) => [node.id, node]));
  const exposed = (patch.controls ?? []).flatMap((control) => {
    const spec = exposedSpec(control, nodes, library);
    return spec ? [[control.name, spec] as const] : [];
  });
  entry.shape = {
    ...definition,
    summary: patch.about ?? definition.summary,
    inlets,
    outlets: Object.fromEntries(ports('outlet')),
    params: { ...Object.fromEntries(exposed), ...params, ...definition.params },
  };
  return entry.shape;
}

/** A control is like its first target, and its default is what that is set to. */
function exposedSpec(
  { targets }: Control,
  nodes: ReadonlyMap<string, PatchNode>,
  library: Library,
): ParamSpec | undefined {
  const [id, name] = splitAddress(targets[0] ?? '');
  const node = nodes.get(id);
  const shape = node && shapeOf(node, library);
  const spec = own(shape?.params, name);
  if (!node || !shape || !spec) return undefined;
  const read = (param: string): unknown => own(node.params, param) ?? shape.params[param].default;
  const ends =
    shape.face === 'slider' && name === 'value' ? [read('min'), read('max')].map(Number) : undefined;
  const travel = ends && { min: Math.min(...ends), max: Math.max(...ends), unit: own(node.params, 'unit') };
  return { ...spec, ...travel, default: read(name) } as ParamSpec;
}
