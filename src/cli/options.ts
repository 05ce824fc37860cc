import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option } from 'commander';

/** A parser for a numeric option. */
export const numberFrom =
  (min: number, max: number, { whole = false } = {}) =>
  (typed: string): number => {
    const value = typed.trim() ? Number(typed) : Number.NaN;
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It takes a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`);
  };

export const wholeFrom = (min: number, max: number): ((typed: string) => number) =>
  numberFrom(min, max, { whole: true });

export const allowReadOption = (): Option =>
  new Option('--allow-read <folder>', 'let the patch read files in this folder too; repeatable').argParser(
    (folder, earlier: string[] = []) => {
      if (!existsSync(folder)) throw new InvalidArgumentError('There is no such folder.');
      return [...earlier, folder];
    },
  );
