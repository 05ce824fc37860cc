import { Command } from 'commander';
import { families } from '../../../nodes/index.ts';
import type { NodeDefinition } from '../../engine/nodes/node.ts';
import type { OutletSpec } from '../../engine/nodes/ports.ts';
import { writeWhole } from '../../node/files.ts';

export const nodesCommand = new Command('nodes')
  .description('list the node library')
  .option('--json', 'every port and parameter, as JSON')
  .action(({ json }: { json?: boolean }) =>
    writeWhole('-', [json ? JSON.stringify(asData(), null, 2) : asText(), '\n']),
  );

function asText(): string {
  const width = Math.max(...families.flatMap(({ nodes }) => nodes.map(({ name }) => name.length)));
  const line = ({ name, summary }: NodeDefinition): string => `  ${name.padEnd(width)}  ${summary}`;
  return families.map(({ title, nodes }) => [title, ...nodes.map(line)].join('\n')).join('\n\n');
}

function asData(): object[] {
  const ports = (specs: Readonly<Record<string, OutletSpec>>): object[] =>
    Object.entries(specs).map(([name, port]) => ({
      name,
      type: port.carries,
      family: port.family,
      ...(port.family === 'number' && { unit: port.unit }),
      about: port.about,
    }));
  return families.flatMap(({ title, nodes }) =>
    nodes.map(({ name, summary, details, inlets, outlets, params }) => ({
      name,
      family: title,
      summary,
      details,
      inlets: ports(inlets),
      outlets: ports(outlets),
      params: Object.entries(params).map(([param, spec]) => ({ name: param, ...spec })),
    })),
  );
}
