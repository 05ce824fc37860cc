export interface Fault {
  /** Where it is, in words: `node "osc"`, `cable a.out → b.in`. */
  readonly place: string;
  readonly message: string;
  /** The node to mark, if there is one. */
  readonly node?: string;
}

export const nodeFault = (node: string, message: string): Fault => ({
  place: `node "${node}"`,
  node,
  message,
});

export const describeFault = ({ place, message }: Fault): string => `${place}: ${message}`;
