import { findNodeAtLocation, type JSONPath, parseTree } from 'jsonc-parser';

/** From 1. */
export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split(/\r\n?|\n/).length;

/** Gives the line of a value in a JSON text. For one that is missing, it is the line of what should hold it. */
export function lineFinder(text: string): (path: JSONPath) => number {
  const tree = parseTree(text);
  const offsetOf = (path: JSONPath): number =>
    tree ? (findNodeAtLocation(tree, path)?.offset ?? offsetOf(path.slice(0, -1))) : 0;
  return (path) => lineAt(text, offsetOf(path));
}
