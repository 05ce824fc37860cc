import { cableId, type Patch, type PatchNode } from './patch.ts';
import { printPatch } from './text.ts';

const MOST_NAMED = 3;
const SAME = 'The same as now';

function nameSome(nodes: readonly PatchNode[]): string {
  const names = nodes.slice(0, MOST_NAMED).map((node) => node.label ?? node.id);
  return names.join(', ') + (nodes.length > MOST_NAMED ? ` and ${nodes.length - MOST_NAMED} more` : '');
}

const settingsOf = (node: PatchNode): string => printPatch({ nodes: [{ ...node, x: 0, y: 0 }], cables: [] });

/** A line on how `other` differs from `present`, to tell versions of a patch apart. */
export function describeChanges(present: Patch, other: Patch): string {
  const byId = ({ nodes }: Patch): Map<string, PatchNode> => new Map(nodes.map((node) => [node.id, node]));
  const [presentNodes, otherNodes] = [byId(present), byId(other)];
  const wiring = ({ cables }: Patch): string => cables.map(cableId).sort().join();
  const extra = other.nodes.filter(({ id }) => !presentNodes.has(id));
  const absent = present.nodes.filter(({ id }) => !otherNodes.has(id));
  const altered = other.nodes.filter((node) => {
    const twin = presentNodes.get(node.id);
    return twin && JSON.stringify(twin) !== JSON.stringify(node) && settingsOf(twin) !== settingsOf(node);
  });
  const line = [
    extra.length > 0 && `with ${nameSome(extra)}`,
    absent.length > 0 && `without ${nameSome(absent)}`,
    altered.length > 0 && `other settings of ${nameSome(altered)}`,
    wiring(present) !== wiring(other) && 'other cables',
    JSON.stringify(other.lesson) !== JSON.stringify(present.lesson) &&
      (other.lesson ? 'other lesson steps' : 'no lesson'),
    JSON.stringify(other.presets) !== JSON.stringify(present.presets) && 'other presets',
    other.align !== present.align && (other.align === false ? 'paths not lined up' : 'paths lined up'),
    other.about !== present.about && 'another description',
    other.title !== present.title && (other.title ? `titled "${other.title}"` : 'no title'),
  ]
    .filter(Boolean)
    .join('; ');
  if (line) return line[0].toUpperCase() + line.slice(1);
  return printPatch(present) === printPatch(other) ? SAME : 'Another layout, or other controls';
}

/** A line for each version, the latest first. One that would read like the one before it says how it differs from that. */
export function describeVersions(present: Patch, versions: readonly Patch[]): string[] {
  const lines = versions.map((version) => describeChanges(present, version));
  return lines.map((line, i) => {
    if (line !== lines[i - 1]) return line;
    const difference = describeChanges(versions[i - 1], versions[i]);
    return difference === SAME
      ? 'As above'
      : `As above, but ${difference[0].toLowerCase()}${difference.slice(1)}`;
  });
}
