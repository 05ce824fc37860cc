import { families } from '../../../nodes/index.ts';
import type { NodeDefinition } from '../../engine/nodes/node.ts';
import { translate } from '../canvas/typing/aliases.ts';
import { matchScore, mentions, ranked } from '../canvas/typing/fuzzy.ts';
import { strangerIn } from '../canvas/typing/strangers.ts';

/** Ranks a word in the summary above a name whose letters only happen to come in the right order. */
const DESCRIBED_SCORE = 42;
const ALIAS_SCORE = 90;

export function searchNodes(text: string): NodeDefinition[] {
  const words = text.toLowerCase().split(/\s+/);
  const entries = families.flatMap(({ title, nodes }) => nodes.map((node) => ({ node, title })));
  const nearest = strangerIn(text)?.nearest;
  return ranked(entries, ({ node, title }) => {
    if (nearest?.includes(node.name)) return DESCRIBED_SCORE - nearest.indexOf(node.name);
    if (nearest) return node.name.startsWith(words[0]) ? ALIAS_SCORE : 0;
    const description = `${node.name} ${node.summary} ${title}`;
    return Math.max(
      translate(text)?.split(' ')[0] === node.name ? ALIAS_SCORE : 0,
      matchScore(text, node.name),
      words.every((word) => mentions(description, word)) ? DESCRIBED_SCORE : 0,
    );
  }).map(({ node }) => node);
}
