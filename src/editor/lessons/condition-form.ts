// The form in which a teacher says when a step is done.
import { html, nothing, type TemplateResult } from 'lit';
import { library } from '../../../nodes/index.ts';
import { addressesIn, type Part } from '../../engine/compile/check-lesson.ts';
import { readControl } from '../../engine/compile/controls.ts';
import { describeParam, parseParam } from '../../engine/nodes/params.ts';
import { withField } from '../../patch/edits.ts';
import type { Condition, ConditionOf } from '../../patch/lesson.ts';
import { workspace } from '../state/app.ts';
import { conditionOn, paramsFor } from './edits.ts';
import { checkedField, choiceField, lineField, type Option, plainOptions, textField } from './fields.ts';
import { describeCondition } from './wording.ts';

export const KIND_TITLES: Readonly<Record<Condition['kind'], string>> = {
  playing: 'The patch plays',
  range: 'A number is in a range',
  setting: 'A parameter has a value',
  changed: 'A parameter was changed',
  node: 'A node was added',
  cable: 'A cable is there',
  unplugged: 'A cable is gone',
  answer: 'A question is answered',
  notes: 'Notes were played',
  inspected: 'A node is in the inspector',
  frozen: 'A plot was frozen',
};

type Setter = (condition: Condition) => void;

const addresses = (part: Part): Option[] => plainOptions(addressesIn(workspace.patch, library, part));

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 1;

function rangeFields(range: ConditionOf<'range'>, set: Setter): unknown {
  const bound = (label: string, key: 'min' | 'max'): TemplateResult =>
    checkedField(label, String(range[key] ?? ''), (text) => {
      const value = Number(text.replace('−', '-').replace(',', '.'));
      if (!Number.isFinite(value)) return 'Type a number, or leave it empty.';
      set(text === '' ? withField(range, key, undefined) : { ...range, [key]: value });
      return undefined;
    });
  const readItems = (text: string): string | undefined => {
    const numbers = text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(Number);
    if (!numbers.every(isCount)) return 'Type whole numbers from 1 up.';
    set(withField(range, 'items', numbers));
    return undefined;
  };
  const items = checkedField(
    'Which of the list, such as 2 4 6; empty for all',
    range.items?.join(' ') ?? '',
    readItems,
  );
  const isList = readControl(workspace.patch, library, range.param)?.spec.kind === 'list';
  return html`${isList ? items : nothing}<div class="row">${bound('At least', 'min')}${bound('At most', 'max')}</div>`;
}

function valueField(setting: ConditionOf<'setting'>, set: Setter): unknown {
  const spec = readControl(workspace.patch, library, setting.param)?.spec;
  if (!spec) return nothing;
  const read = (text: string): string | undefined => {
    const [value] = [parseParam(spec, text)].flat();
    if (value === undefined) return `It takes ${describeParam(spec)}.`;
    set({ ...setting, value });
    return undefined;
  };
  const value = String(setting.value);
  if (spec.kind === 'toggle')
    return choiceField('Value', value, Object.entries({ true: 'on', false: 'off' }), read);
  return spec.kind === 'choice'
    ? choiceField('Value', value, plainOptions(spec.options), read)
    : checkedField('Value', value, read);
}

function answerFields(question: ConditionOf<'answer'>, set: Setter): unknown {
  const { choices, correct } = question;
  const setChoices = (text: string): void => {
    const lines = text.split('\n');
    const stillCorrect = correct && correct <= lines.length ? correct : undefined;
    set(withField({ ...question, choices: lines }, 'correct', stillCorrect));
  };
  const options: Option[] = [
    ['', 'Any: it is a guess or an opinion'],
    ...choices.map((choice, i): Option => [String(i + 1), choice]),
  ];
  return html`${textField('Choices, one on each line', choices.join('\n'), setChoices)}
    ${choiceField('Right answer', String(correct ?? ''), options, (chosen) => set(withField(question, 'correct', Number(chosen))))}`;
}

function ownFields(condition: Condition, set: Setter): unknown {
  const { patch } = workspace;
  switch (condition.kind) {
    case 'playing':
      return nothing;
    case 'range':
    case 'setting':
    case 'changed': {
      const { kind, param, label } = condition;
      const choose = (chosen: string): void =>
        set(withField(conditionOn(kind, chosen, patch, library), 'label', label));
      return [
        choiceField('Parameter', param, plainOptions(paramsFor(kind, patch, library)), choose),
        condition.kind === 'range' ? rangeFields(condition, set) : nothing,
        condition.kind === 'setting' ? valueField(condition, set) : nothing,
      ];
    }
    case 'node': {
      const end = (label: string, key: 'from' | 'to', part: Part): TemplateResult =>
        choiceField(
          label,
          condition[key] ?? '',
          [['', 'Anything, or nothing'], ...addresses(part)],
          (chosen) => set(withField(condition, key, chosen)),
        );
      return [
        choiceField('Type', condition.type, plainOptions([...library.keys()].sort()), (type) =>
          set({ ...condition, type }),
        ),
        end('Wired from', 'from', 'outlet'),
        end('Wired to', 'to', 'inlet'),
      ];
    }
    case 'cable':
    case 'unplugged':
      return [
        choiceField('From', condition.from, addresses('outlet'), (from) => set({ ...condition, from })),
        choiceField('To', condition.to, addresses('inlet'), (to) => set({ ...condition, to })),
      ];
    case 'inspected':
    case 'frozen':
      return choiceField('Node', condition.node, plainOptions(patch.nodes.map(({ id }) => id)), (node) =>
        set({ ...condition, node }),
      );
    case 'notes':
      return checkedField('How many', String(condition.count), (text) => {
        if (!isCount(Number(text))) return 'Type a whole number from 1 up.';
        set({ ...condition, count: Number(text) });
        return undefined;
      });
    case 'answer':
      return answerFields(condition, set);
  }
}

export function conditionForm(condition: Condition, set: Setter): TemplateResult {
  const ownWords = describeCondition(withField(condition, 'label', undefined), workspace.patch, library);
  const label = lineField(
    condition.kind === 'answer' ? 'Question' : 'What the student reads',
    condition.label ?? '',
    (text) => set(withField(condition, 'label', text)),
    ownWords,
  );
  const fields = ownFields(condition, set);
  return condition.kind === 'answer' ? html`${label}${fields}` : html`${fields}${label}`;
}
