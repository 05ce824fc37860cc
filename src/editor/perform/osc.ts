// Joins the open patch's OSC nodes to the bridge, once the user asks.
import { Network } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { OscLink } from '../../browser/devices/osc-link.ts';
import type { GraphNode } from '../../engine/compile/graph.ts';
import type { Spoken } from '../../formats/osc/message.ts';
import { player, workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';

export const osc = new OscLink((messages) => player.broadcast('osc', messages));

export const oscNodes = (): GraphNode[] =>
  player.graph.nodes.filter(({ type }) => library.get(type)?.device === 'osc');

export const isOscOn = (): boolean => osc.state !== 'off' && osc.state !== 'absent';

export const toggleOsc = (): void => (isOscOn() ? osc.close() : osc.open());

export function startOsc(): void {
  const isOsc = (node: string): boolean => oscNodes().some(({ id }) => id === node);
  player.reports.subscribe((report) => {
    if (report.type === 'send' && isOsc(report.node)) osc.send(report.message as Spoken[]);
  });
  // Permission is given to one patch. The next may be a stranger's.
  let { opened } = workspace;
  workspace.subscribe(() => {
    if (workspace.opened !== opened) osc.close();
    opened = workspace.opened;
  });
  addCommands('Sound', {
    id: 'sound.osc',
    get title() {
      return isOscOn() ? 'Disconnect OSC' : 'Connect OSC';
    },
    icon: Network,
    enabled: () => isOscOn() || oscNodes().length > 0,
    run: toggleOsc,
  });
}
