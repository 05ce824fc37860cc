/** `nodeId.name`, where the name is that of a port or a parameter. */
export type Address = string;

export const addressOf = (node: string, name: string): Address => `${node}.${name}`;

export function splitAddress(address: Address): [node: string, name: string] {
  const dot = address.lastIndexOf('.');
  return [address.slice(0, Math.max(0, dot)), address.slice(dot + 1)];
}

export const nodeOf = (address: Address): string => splitAddress(address)[0];
