// The node reference in `docs`, as Markdown.
import { families, library } from '../../nodes/index.ts';
import type { Family, NodeDefinition } from '../engine/nodes/node.ts';
import {
  CABLE_TYPES,
  describeDisplays,
  helpPatchOf,
  type ReferenceTable,
  tablesOf,
} from '../engine/nodes/reference.ts';
import { PATCH_EXTENSION } from '../patch/text.ts';

const NOTICE = '<!-- Written by `npm run reference` from the declarations in nodes/. -->';

const code = (text: string): string => `\`${text}\``;
const pageOf = ({ title }: Family): string => `nodes/${title.toLowerCase().replace(/\W+/g, '-')}.md`;
const page = (...blocks: string[]): string => `${[NOTICE, ...blocks.filter(Boolean)].join('\n\n')}\n`;

/** Its columns are lined up, as the formatter would have them. */
function table({ columns, rows }: ReferenceTable): string {
  const [head, ...body] = [columns, ...rows].map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = head.map((title, i) => Math.max(title.length, ...body.map((cells) => cells[i].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

const named = ({ columns, rows }: ReferenceTable): string =>
  table({ columns, rows: rows.map(([name, ...rest]) => [code(name), ...rest]) });

function entry(node: NodeDefinition): string[] {
  const help = helpPatchOf(node.name, library);
  return [
    `## ${code(node.name)}`,
    node.summary,
    node.details ?? '',
    ...tablesOf(node).map(named),
    `${describeDisplays(node)} Help patch: [${code(help)}](../../patches/${help}${PATCH_EXTENSION}).`.trim(),
  ];
}

function contents(family: Family): string[] {
  const rows = family.nodes.map(({ name, summary }) => [
    `[${code(name)}](${pageOf(family)}#${name.replace('~', '')})`,
    summary,
  ]);
  return [`## ${family.title}`, table({ columns: ['Node', 'What it does'], rows })];
}

/** The text of each page, by its path in `docs`. */
export function referencePages(): Map<string, string> {
  const index = page(
    '# Nodes',
    'The editor has this reference under **Help → Node reference**, and H opens the help patch of the selected node. `timbrel nodes --json` gives it as data.',
    ...families.flatMap(contents),
    '## What cables carry',
    named({ columns: ['Type', 'Holds'], rows: Object.entries(CABLE_TYPES) }),
    'Any other type is an asset, such as a `sound` or a `model`, which comes whole from a file or a job. A parameter that is a number or an asset can take a cable too.',
  );
  return new Map([
    ['nodes.md', index],
    ...families.map((family): [string, string] => [
      pageOf(family),
      page(`# ${family.title}`, '[All nodes](../nodes.md)', ...family.nodes.flatMap(entry)),
    ]),
  ]);
}
