// The words for boxes, ports and cables, on screen and for screen readers.
import { fileTitles } from '../../../browser/storage/file-titles.ts';
import type { ParamSpec } from '../../../engine/nodes/params.ts';
import { own, type ParamValue } from '../../../patch/patch.ts';
import { formatNumber, titleOf, withUnit } from '../../widgets/format.ts';
import { type Box, commentText, isComment, isPortNode } from '../layout/box.ts';
import { type Port, sideName } from '../layout/ports.ts';
import type { Wire } from '../layout/scene.ts';

/** A setting in few words. */
export function brief(spec: ParamSpec, value: ParamValue): string {
  if (spec.kind === 'number') return withUnit(formatNumber(Number(value), 5), spec.unit);
  if (spec.kind === 'asset')
    return [value]
      .flat()
      .map((name) => fileTitles.of(String(name)))
      .join(', ');
  return spec.kind === 'toggle' ? (value ? 'on' : 'off') : [value].flat().join(' ');
}

/** The choices that say what a node does, rather than how well. */
const MANNERS = ['operation', 'type', 'shape'];

/** The first setting, or the first two where they are read together: "saw 110 Hz", "multiply 0.5", "200 to 800". */
function mainSettings({ node, shape, ports }: Box): string {
  const [first, second] = Object.entries(shape?.params ?? {}).map(([name, spec]) => {
    const value = own(node.params, name) ?? spec.default;
    const isWired = ports.input.some((port) => port.name === name && port.wired);
    return { name, spec, value, text: isWired ? '' : brief(spec, value) };
  });
  if (!first) return '';
  if (first.name === 'low' && first.text && second.text) return `${first.text} to ${second.text}`;
  if (second?.name === 'division' && first.text && second.text && second.value !== 1)
    return `${first.text} × ${second.value}`;
  if (MANNERS.includes(first.name)) return `${first.text} ${second?.text ?? ''}`.trim();
  if (first.spec.kind === 'number' && MANNERS.includes(second?.name) && own(node.params, second.name))
    return `${second.text} ${first.text}`.trim();
  const { name, spec, value, text } = first;
  if (spec.kind === 'toggle' || !text || value === 0) return '';
  const isNumeric = spec.kind === 'number' || /^[0-9]/.test(String(value));
  const goesWithoutSaying = node.type.startsWith(name) || ['frequency', 'tempo', 'semitones'].includes(name);
  return isNumeric && !goesWithoutSaying ? `${titleOf(name).toLowerCase()} ${text}` : text;
}

/** What follows the title: a port's name, the kind of a labelled node, or else its main settings. */
export function subtitleOf(box: Box): string {
  const { id, node, shape } = box;
  if (isPortNode(shape)) return id;
  if (node.label) return node.type;
  if (node.patch) return `${node.patch.nodes.length} ${node.patch.nodes.length === 1 ? 'node' : 'nodes'}`;
  return shape?.face ? '' : mainSettings(box);
}

export function boxName(box: Box): string {
  const { node, shape } = box;
  if (isComment(shape)) return `Comment: ${commentText(node, shape)}`;
  const words = [node.label, node.type, node.id, !shape && 'unknown', node.bypass && 'bypassed'];
  return [...new Set(words)].filter(Boolean).join(', ');
}

export const portName = ({ node, name, side, carries, wired }: Port): string =>
  `${node} ${sideName(side)} ${name}: ${carries}${wired ? ', wired' : ''}`;

export const wireName = ({ from, to }: Wire): string =>
  `${from.carries} cable from ${from.node} ${from.name} to ${to.node} ${to.name}`;
