import { library } from '../../../../nodes/index.ts';
import { type Address, nodeOf } from '../../../patch/address.ts';
import { disconnect } from '../../../patch/edits.ts';
import type { Cable } from '../../../patch/patch.ts';
import { player, workspace } from '../../state/app.ts';
import { cableBetween, type Port } from '../layout/ports.ts';
import { plug } from '../rules.ts';
import { announce, view } from '../view.ts';
import { onlySelected } from './nodes.ts';

/** Joins two ports that fit, in place of a cable that was pulled out. */
export function join(a: Port, b: Port, lifted?: Cable): void {
  const cable = cableBetween(a, b);
  if (cable.from === lifted?.from && cable.to === lifted.to) return;
  workspace.edit((patch) => plug(lifted ? disconnect(patch, lifted) : patch, cable, library));
  announce(`Wired ${cable.from} to ${cable.to}.`);
}

export function unplug(cables: readonly Cable[]): void {
  workspace.edit((patch) => cables.reduce(disconnect, patch));
  announce(cables.length === 1 ? 'Removed the cable.' : `Removed ${cables.length} cables.`);
}

/** The port that has the focus, the pointer or the context menu. */
export function portInHand(): Port | undefined {
  const port = view.menu?.port ?? view.pointedPort;
  return port && view.scene.portAt(port.address, port.side);
}

/** The signal that the user means: that of the port or cable in hand, or else of the selected box. */
export function signalInHand(): Address | undefined {
  const port = portInHand() ?? view.scene.wires.get(view.pointedWire?.id ?? view.cable ?? '')?.from;
  const ports = port ? [port] : (onlySelected()?.ports.output ?? []);
  return ports.find(({ side, kind }) => side === 'output' && kind === 'signal')?.address;
}

/** Those at the port in hand, or else those that leave or enter the selection. */
export function cablesInHand(): Cable[] {
  const port = portInHand();
  if (port) return view.scene.wiresAt(port).map((wire) => wire.cable);
  const isInside = (address: Address): boolean => workspace.selection.has(nodeOf(address));
  return workspace.visible.cables.filter(({ from, to }) => isInside(from) !== isInside(to));
}

export function solo(outlet: Address | undefined): void {
  player.solo(outlet && workspace.engineId(outlet));
  view.set({ soloed: outlet, announcement: outlet ? `Listening to ${outlet} alone.` : 'Solo is off.' });
}

export async function toggleSolo(): Promise<void> {
  const outlet = signalInHand();
  if (!outlet || outlet === view.soloed) return solo(undefined);
  await player.play();
  solo(outlet);
}
