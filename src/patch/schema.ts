import * as v from 'valibot';
import { LONGEST_STEP_TEXT, MOST_STEPS } from './lesson.ts';
import { PATCH_VERSION, type Patch } from './patch.ts';

const NAME = '[A-Za-z][A-Za-z0-9_-]*';

/** The text goes into the JSON Schema, where editors show it. */
const about = <Schema extends v.GenericSchema>(text: string, schema: Schema): Schema =>
  v.pipe(schema, v.description(text)) as v.GenericSchema as Schema;

const name = v.pipe(
  v.string(),
  v.regex(new RegExp(`^${NAME}$`), 'a name starts with a letter, and has only letters, digits, "-" and "_"'),
);
const address = v.pipe(v.string(), v.regex(new RegExp(`^${NAME}\\.${NAME}$`), 'it must read "nodeId.name"'));
const finite = v.pipe(v.number(), v.finite());
const values = v.record(
  name,
  v.union([finite, v.boolean(), v.string(), v.array(finite), v.array(v.string())]),
);

// The order of the keys here is their order in a saved file.
const node = v.strictObject({
  id: about('Unique in its patch or subpatch.', name),
  type: about('A name from `timbrel nodes`.', v.string()),
  x: v.optional(finite, 0),
  y: v.optional(finite, 0),
  label: v.optional(v.string()),
  params: v.optional(about('Those left out take their defaults.', values)),
  display: v.optional(about('The display that the box shows, or "none".', v.string())),
  perform: v.optional(about('Whether the perform view shows that display.', v.boolean())),
  bypass: v.optional(v.boolean()),
  patch: v.optional(v.lazy((): v.GenericSchema<unknown, Patch> => patchSchema)),
});

const whole = (min: number, max: number): v.GenericSchema<unknown, number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

const control = v.strictObject({
  name,
  label: v.optional(v.string()),
  targets: about('The parameters that it sets, as "nodeId.param".', v.array(address)),
  midi: v.optional(v.strictObject({ channel: whole(1, 16), controller: whole(0, 127) })),
});

const label = v.optional(about('Replaces the words that the panel finds for it.', v.string()));
const counted = v.pipe(v.number(), v.integer(), v.minValue(1));
const ends = { from: address, to: address };

const condition = v.variant('kind', [
  v.strictObject({ kind: v.literal('playing'), label }),
  v.strictObject({
    kind: v.literal('range'),
    label,
    param: address,
    items: v.optional(about('Which numbers of a list, from 1.', v.array(counted))),
    min: v.optional(finite),
    max: v.optional(finite),
  }),
  v.strictObject({
    kind: v.literal('setting'),
    label,
    param: address,
    value: v.union([finite, v.boolean(), v.string()]),
  }),
  v.strictObject({ kind: v.literal('changed'), label, param: address }),
  v.strictObject({
    kind: v.literal('node'),
    label,
    type: v.string(),
    from: v.optional(address),
    to: v.optional(address),
  }),
  v.strictObject({ kind: v.literal('cable'), label, ...ends }),
  v.strictObject({ kind: v.literal('unplugged'), label, ...ends }),
  v.strictObject({ kind: v.literal('inspected'), label, node: name }),
  v.strictObject({ kind: v.literal('frozen'), label, node: name }),
  v.strictObject({ kind: v.literal('notes'), label, count: counted }),
  v.strictObject({
    kind: v.literal('answer'),
    label,
    choices: v.array(v.string()),
    correct: v.optional(about('From 1. Left out, any choice will do.', counted)),
  }),
]);

const markdown = v.pipe(
  v.string(),
  v.maxLength(LONGEST_STEP_TEXT, `it may have ${LONGEST_STEP_TEXT} characters`),
);

const step = v.strictObject({
  title: v.string(),
  text: about('Markdown, with TeX between dollar signs.', markdown),
  nodes: v.optional(about('The ids of the boxes that light up.', v.array(name))),
  plot: v.optional(about('A plot for the panel, as "nodeId.display".', address)),
  params: v.optional(about('More parameters to set from the panel, as "nodeId.param".', v.array(address))),
  doneWhen: v.optional(about('All must hold at once.', v.array(condition))),
  after: v.optional(about('Markdown, held back until the step is done.', markdown)),
});

const lesson = v.strictObject({
  id: about('What progress is remembered by.', v.string()),
  steps: v.pipe(v.array(step), v.maxLength(MOST_STEPS, `a lesson may have ${MOST_STEPS} steps`)),
});

const entries = {
  title: v.optional(v.string()),
  about: v.optional(about('One line on what to listen for.', v.string())),
  align: v.optional(
    about('False leaves paths of different latency as they come. From version 2.', v.boolean()),
  ),
  nodes: v.array(node),
  cables: v.optional(v.array(v.strictObject(ends)), []),
  controls: v.optional(v.array(control)),
  presets: v.optional(v.array(v.strictObject({ name: v.string(), values }))),
  lesson: v.optional(about('Steps for the side panel.', lesson)),
};

export const patchSchema: v.GenericSchema<unknown, Patch> = v.strictObject(entries);

export const patchFileSchema = v.strictObject({
  $schema: v.optional(v.string()),
  timbrel: about('The version of the file format.', v.picklist([1, PATCH_VERSION])),
  ...entries,
});
