// The names that Max and Pure Data give to the same jobs. They are only ways to type a node, and are never saved.
import { INTERVALS, readInterval } from './intervals.ts';

const SIGNS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'modulo',
  '>': 'greater',
  pow: 'power',
};
const SCALE = 'fromLow=$1 fromHigh=$2 low=$3 high=$4';

/** What is typed in its place. `$1` is the first argument; where there is no `$`, the arguments follow. */
const MEANINGS: readonly (readonly [names: string, meaning: string])[] = [
  ['dac~ ezdac~', 'output~ $0'],
  ['adc~ ezadc~', 'microphone~ $1'],
  ['cycle~', 'osc~'],
  ['saw~', 'osc~ shape=saw'],
  ['tri~', 'osc~ shape=triangle'],
  ['rect~', 'osc~ shape=square'],
  ['sfplay~ readsf~ groove~ play~', 'player~ $0'],
  ['sfrecord~ writesf~ record~', 'recorder~ $0'],
  ['lop~ lores~ onepole~', 'filter~ lowpass $1'],
  ['hip~', 'filter~ highpass'],
  ['bp~ vcf~', 'filter~ bandpass'],
  ['reson~', 'filter~ bandpass $2 resonance=$3'],
  ['adsr~', 'envelope~'],
  ['line~ slide~ rampsmooth~', 'smooth~ $0'],
  ['line slide', 'smooth $0'],
  ['tapin~ tapout~ delread~ delwrite~', 'delay~ $0'],
  ['selector~', 'select~ $0'],
  ['sig~', 'to-signal~'],
  ['snapshot~', 'to-number~ $0'],
  ['fiddle~ sigmund~', 'analyzer~ $0'],
  ['env~', 'loudness~ $0'],
  ['spectroscope~', 'spectrum~'],
  ['scale~', `range~ ${SCALE}`],
  ['scale zmap', `range ${SCALE}`],
  ['metro', 'metronome tempo=$tempo division=$division'],
  ['bang bng toggle tgl', 'button'],
  ['number flonum nbx hsl vsl dial', 'slider'],
  ['print', 'readout $0'],
  ['spigot', 'gate'],
  ['notein kslider', 'keyboard'],
  ['mtof', 'from-notes'],
  ['p pd patcher', 'subpatch $0'],
  ['poly~ clone', 'poly $0'],
  ['inlet~', 'inlet'],
  ['outlet~', 'outlet'],
  ['s~ send~ throw~', 'send'],
  ['r~ receive~ catch~', 'receive'],
  ['s', 'send carries=number'],
  ['r', 'receive carries=number'],
  ...Object.entries(SIGNS).flatMap(([sign, operation]): [string, string][] => [
    [sign, `math ${operation}`],
    [`${sign}~`, `math~ ${operation}`],
  ]),
];

export const ALIASES = new Map(
  MEANINGS.flatMap(([names, meaning]) => names.split(' ').map((name): [string, string] => [name, meaning])),
);

const isNamed = (word: string): boolean => word.includes('=');

/** Max's attributes follow the arguments, and are left out. */
function argumentsIn(text: string): string[] {
  return text.replace(/\s@.*/s, '').split(/\s+/).slice(1);
}

const aliasIn = (text: string): string => text.split(/\s/)[0].toLowerCase();

const intervalIn = (text: string): string =>
  argumentsIn(text)
    .filter((word) => !isNamed(word))
    .join(' ');

/** Why the arguments of an alias cannot be translated, in that alias's own terms. */
export function aliasProblem(text: string): string | undefined {
  const interval = ALIASES.get(aliasIn(text))?.includes('$tempo') && intervalIn(text);
  return interval && !readInterval(interval)
    ? `${aliasIn(text)} takes ${INTERVALS}, not ${interval}.`
    : undefined;
}

/** Typed text in Timbrel's own words, if it begins with an alias. `$0` drops the bare arguments. */
export function translate(text: string): string | undefined {
  const meaning = ALIASES.get(aliasIn(text));
  const given = argumentsIn(text);
  if (!meaning?.includes('$')) return meaning && [meaning, ...given].join(' ');
  const bare = given.filter((word) => !isNamed(word));
  const beat = readInterval(intervalIn(text));
  const values: Record<string, string | number | false | undefined> = {
    ...Object.fromEntries(bare.map((word, i) => [i + 1, word])),
    tempo: beat?.tempo,
    division: beat?.division !== 1 && beat?.division,
  };
  const filled = meaning.split(' ').flatMap((word) => {
    const [before, place] = word.split('$');
    if (place === undefined) return word;
    return values[place] ? before + values[place] : [];
  });
  return [...filled, ...given.filter(isNamed)].join(' ');
}

/** The parameters that tell a node's aliases apart. An alias that is silent on one means its default. */
export const impliedParams = (type: string): string[] =>
  MEANINGS.map(([, meaning]) => meaning.split(' '))
    .filter(([name]) => name === type)
    .flatMap((words) => words.filter(isNamed).map((word) => word.split('=')[0]));
