import { shapeOf } from '../../../engine/compile/wiring.ts';
import type { Library, NodeDefinition } from '../../../engine/nodes/node.ts';
import { cableId, own, type PatchNode } from '../../../patch/patch.ts';
import type { Blank } from '../actions/nodes.ts';
import { centreOf, distance } from '../layout/geometry.ts';
import { type CableKind, cableBetween, type Port, portsOf } from '../layout/ports.ts';
import type { Scene } from '../layout/scene.ts';
import { brief } from '../parts/names.ts';
import { detour, opposite, portsFit, portsFitting } from '../rules.ts';
import type { Question } from '../view.ts';
import { aliasProblem, impliedParams, translate } from './aliases.ts';
import { type KnownAssets, parseArguments } from './arguments.ts';
import { matchScore, mentions, ranked } from './fuzzy.ts';
import { strangerIn } from './strangers.ts';

const MOST = 60;
/** Below a node that is named in full, and above one whose name only starts that way. */
const ALIAS_SCORE = 90;
/** Below a node whose name starts that way, and above looser matches. */
const STRANGER_SCORE = 75;
/** No real node can have this id. */
const TRIAL = { id: '_', x: 0, y: 0 };

/** A node to add, or a port of the patch to wire to. */
export interface Suggestion {
  readonly title: string;
  /** The settings that the typed arguments make, or where a port is. */
  readonly detail: string;
  readonly about: string;
  readonly kind?: CableKind;
  readonly blank?: Blank;
  readonly port?: Port;
  /** Why it cannot be chosen as it is typed. */
  readonly problem?: string;
}

type Scored = Suggestion & { readonly score: number };

export interface Setting {
  readonly scene: Scene;
  readonly library: Library;
  readonly assets: KnownAssets;
}

/** 0 if the node does not answer the question, and more the better that it does. */
function aptness(node: PatchNode, { anchor, cable }: Question, { scene, library }: Setting): number {
  if (cable) return detour(scene.patch, cable, node, library) ? 1 : 0;
  if (!anchor) return 1;
  const ports = portsFitting(scene.patch, node, anchor, library);
  if (ports.length === 0) return 0;
  return library.get(node.type)?.structure ? 0.25 : ports.every((port) => port.folded) ? 0.5 : 1;
}

/** An `inlet`, `outlet`, `send` or `receive` carries whatever it is made for. */
function blankFor({ name, structure, params, starter }: NodeDefinition, { anchor }: Question): Blank {
  const adapts = anchor && structure && own(params, 'carries') && anchor.type !== 'signal';
  return { type: name, patch: starter, ...(adapts && { params: { carries: anchor.type } }) };
}

function suggestNode(shape: NodeDefinition, text: string, question: Question, setting: Setting): Scored[] {
  const [, word, rest] = text.match(/^(\S*)\s*(.*)$/s) as string[];
  const inSummary = word.length > 2 && mentions(shape.summary, word);
  const match = matchScore(word, shape.name) || (inSummary ? 10 : 0);
  if (!match) return [];
  const blank = blankFor(shape, question);
  const typedShape = shapeOf({ ...blank, ...TRIAL }, setting.library) ?? shape;
  const { params, problem } = parseArguments(typedShape, rest, setting.assets);
  const allParams = { ...blank.params, ...params };
  const trial = { ...blank, ...TRIAL, params: allParams };
  const apt = aptness(trial, question, setting);
  if (!apt) return [];
  const settings = Object.entries(params).map(
    ([name, value]) => `${name} ${brief(typedShape.params[name], value)}`,
  );
  const [main] = [...portsOf(trial, typedShape, 'output', []), ...portsOf(trial, typedShape, 'input', [])];
  return [
    {
      title: shape.name,
      detail: settings.join(', '),
      about: shape.summary.replaceAll('`', ''),
      kind: main?.kind,
      blank: { type: shape.name, ...(Object.keys(allParams).length > 0 && { params: allParams }) },
      problem,
      // A node named in full stays on top and shows its problem, rather than give way to another.
      score: apt + (!problem ? match : match > 90 ? 85 : match / 2),
    },
  ];
}

/** `cycle~` in the place of a `saw~` is the same node, so it must undo what the other name set. */
function impliedDefaults(shape: NodeDefinition, { replaces }: Question, { scene }: Setting): Blank['params'] {
  const old = scene.boxes.get(replaces ?? '')?.node;
  if (old?.type !== shape.name) return undefined;
  const set = impliedParams(shape.name).filter((name) => own(old.params, name) !== undefined);
  return set.length > 0
    ? Object.fromEntries(set.map((name) => [name, shape.params[name].default]))
    : undefined;
}

function suggestAlias(text: string, question: Question, setting: Setting): Scored[] {
  const meant = translate(text) ?? '';
  const shape = setting.library.get(meant.split(' ')[0]);
  if (!shape) return [];
  const defaults = impliedDefaults(shape, question, setting);
  return suggestNode(shape, meant, question, setting).map(({ blank, problem, ...found }) => ({
    ...found,
    blank: blank && defaults ? { ...blank, params: { ...defaults, ...blank.params } } : blank,
    problem: aliasProblem(text) ?? problem,
    score: ALIAS_SCORE,
  }));
}

/** The nodes that do the job of an object which Timbrel lacks, or else only the advice. */
function suggestInstead(text: string, question: Question, setting: Setting): Scored[] {
  const stranger = strangerIn(text);
  if (!stranger) return [];
  const { advice, nearest } = stranger;
  const found = nearest.flatMap((name) => {
    const shape = setting.library.get(name);
    return shape ? suggestNode(shape, name, question, setting) : [];
  });
  const offered = found.length > 0 ? found : [{ title: text, detail: '', problem: advice }];
  return offered.map((one) => ({ ...one, about: advice, score: STRANGER_SCORE }));
}

/** Nearest first. A folded port is offered only once something is typed. */
function suggestPorts(text: string, anchor: Port, { at }: Question, { scene, library }: Setting): Scored[] {
  const typed = text.replace(/\s+/, '.');
  const boxes = [...scene.boxes.values()].sort(
    (a, b) => distance(centreOf(a), at) - distance(centreOf(b), at),
  );
  return boxes.flatMap((box) => {
    const pair = { nodes: scene.boxesWith([box.id, anchor.node]).map(({ node }) => node), cables: [] };
    return box.ports[opposite(anchor.side)].flatMap((port) => {
      const match = matchScore(typed, port.address);
      const isObscure = port.folded || box.id === anchor.node;
      if (!match || (isObscure && !typed) || !portsFit(pair, anchor, port, library)) return [];
      if (scene.wires.has(cableId(cableBetween(anchor, port)))) return [];
      // Typing a node's whole id means that node, rather than a new one of its kind.
      const score = (typed === box.id ? 100 : match + (typed.includes('.') ? 10 : 0)) + (isObscure ? 1.5 : 2);
      return {
        title: port.address,
        detail: 'in this patch',
        about: port.about,
        kind: port.kind,
        port,
        score,
      };
    });
  });
}

/** What the typed text could mean, best first. */
export function suggest(typed: string, question: Question, setting: Setting): Suggestion[] {
  const text = typed.trim();
  const { anchor, offersPorts } = question;
  const ports = anchor && offersPorts ? suggestPorts(text, anchor, question, setting) : [];
  const nodes = [...setting.library.values()].flatMap((shape) => suggestNode(shape, text, question, setting));
  const instead = suggestInstead(text, question, setting);
  // A known name is no slip of the fingers, so its letters are not looked for in other names.
  const least = instead.length > 0 ? STRANGER_SCORE : 0;
  const all = [...ports, ...suggestAlias(text, question, setting), ...instead, ...nodes];
  return ranked(all, ({ score }) => (score >= least ? score : 0)).slice(0, text ? MOST : 4 * MOST);
}
