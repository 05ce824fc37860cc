import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { holdsPatch, readAsset } from '../../src/formats/assets.ts';
import { encodeText } from '../../src/patch/encoding.ts';
import { parsePatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';

const TEXT = `{
  "timbrel": 1,
  "title": "A tone",
  "nodes": [
    { "id": "tone", "type": "osc~", "x": 0, "params": { "frequency": 220.5, "shape": "saw" } },
    { "id": "out", "type": "output~", "bypass": false }
  ],
  "cables": [{ "from": "tone.out", "to": "out.in" }]
}`;

describe.each(['\n', '\r\n'])('with lines that end in %j', (ending) => {
  test.each([
    ['false }', 'false },', 6, 'comma before ]'],
    ['}]\n', '}],\n', 8, 'comma before }'],
    ['"saw" } },', '"saw" } }', 5, 'comma is missing'],
    ['"A tone",', '"A tone",,', 3, 'comma too many'],
    ['"A tone",', '"A tone";', 3, 'not a semicolon'],
    ['"A tone",', '"A tone", // mine', 3, 'no comments'],
    ['"A tone"', "'A tone'", 3, 'not single ones'],
    ['"A tone"', '“A tone”', 3, 'curly quote'],
    ['"A tone"', '"A tone', 3, 'closing quote'],
    ['"A tone"', '"C:\\sounds"', 3, 'backslash must be doubled'],
    ['"A tone"', '', 3, 'value is missing'],
    ['"title":', 'title:', 3, 'title needs double quotes'],
    ['"title":', '"title"', 3, 'colon'],
    ['"saw"', 'saw', 5, 'saw needs double quotes'],
    ['220.5', '.5', 5, '.5 is not a JSON number'],
    ['220.5', '220Hz', 5, '220Hz is not a JSON number'],
    ['220.5', '220,5', 5, 'point for decimals'],
    ['220.5', 'NaN', 5, 'no NaN'],
    ['220.5', '−1', 5, 'minus sign'],
    ['220.5', '\u200b1', 5, 'U+200B'],
    ['false', 'False', 6, 'False as false'],
    ['  ],', '  },', 7, 'the [ of line 4 needs its ]'],
    ['}]\n}', '}]', 8, 'the { of line 1 is closed'],
    ['}]\n}', '}]\n}\n}', 10, 'more text after'],
    ['  "title"', '<<<<<<< HEAD\n  "title"', 3, 'conflict'],
    ['"x": 0', '"x": "0"', 5, 'quotes around 0'],
    ['false', '"false"', 6, 'quotes around false'],
    ['"timbrel": 1', '"timbrel": "1"', 2, 'quotes around 1'],
    ['"bypass"', '"muted"', 6, 'no such field'],
  ])('%j typed as %j gives line %i and "%s"', (right, wrong, line, cause) => {
    const parse = () => parsePatch(TEXT.replace(right, wrong).replaceAll('\n', ending));
    expect(parse).toThrow(new RegExp(`(in|\\n ) line ${line}[.,]`));
    expect(parse).toThrow(cause);
  });
});

test('a fault far along a line gives its place there', () => {
  expect(() => parsePatch(`{"timbrel":1,${' '.repeat(986)},}`)).toThrow('line 1, at character 1000.');
});

test.each(['// mine', '# mine', '```json'])('under %s, a patch is still taken for one', (line) => {
  expect(holdsPatch(encodeText(`${line}\n${TEXT}`))).toBe(true);
});

test('a model with a slip in its kind says so, and a patch is no model', async () => {
  const model = readFileSync(join(import.meta.dirname, '../formats/samples/version-1.model.json'), 'utf8');
  const read = (text) => readAsset(encodeText(text), 'model', 'm.json');
  await expect(read(model.replace('"model"', '"Model"'))).rejects.toThrow('line 3, kind: expected "model"');
  await expect(read(TEXT)).rejects.toThrow('not a model');
});

describe('a parameter in quotes', () => {
  const quoted = TEXT.replace('220.5', '"220.5"');
  const messagesOf = (text) => compile(parsePatch(text), library).faults.map(({ message }) => message);

  test('is a fault of its node, which blames the quotes only if they are the cause', () => {
    expect(messagesOf(quoted)).toEqual([expect.stringContaining('the quotes around 220.5 make it text')]);
    expect(messagesOf(TEXT.replace('220.5', '"-5"'))).toEqual([expect.stringContaining('not "-5"')]);
  });

  test('has its line on the command line, hides no other fault, and can be set right', () => {
    const inner = quoted.replace('"timbrel": 1,', '');
    const { run } = folderWith({
      'p.json': quoted,
      'deep.json': `{ "timbrel": 1, "nodes": [\n{ "id": "odd", "type": "nothing" },\n{ "id": "box", "type": "subpatch", "patch": ${inner} }] }`,
    });
    expect(run('check', 'deep.json').stdout).toMatch(
      /no node called "nothing".*\n.*line 7, node "tone" in "box": .*quotes around 220.5/,
    );
    const render = ['render', 'p.json', '-o', 'out.wav', '--duration', '0.1'];
    expect(run(...render).stderr).toMatch(/line 5, node "tone": .*quotes around 220.5/);
    expect(run(...render, '--set', 'tone.frequency=220').status).toBe(0);
  });
});
