const isBreak = (letter: string): boolean => !/[a-z\d]/.test(letter);

const wordStarts = (text: string): number[] => [...text.matchAll(/[a-z\d]+/g)].map(({ index }) => index);

/** A short form leaves out vowels, the ends of words, its middle, or one letter by a slip: `snsds`, `cwmp`, `sgram`. */
function abbreviates(letters: string, name: string): boolean {
  if (letters[0] !== name[0]) return false;
  const [wanted, rest] = [letters.slice(1), name.slice(1)];
  const canSkipTo = (place: number): boolean =>
    /^(.?|[aeiouy]+)$/.test(rest.slice(0, place)) ||
    isBreak(rest[place - 1]) ||
    isBreak(rest[place]) ||
    (wanted.length > 2 && rest.startsWith(wanted, place));
  return !wanted || [...rest].some((_, place) => canSkipTo(place) && abbreviates(wanted, rest.slice(place)));
}

/** Whether some word of the text begins that way. `urn` is no mention in "turns". */
export function mentions(text: string, start: string): boolean {
  const [whole, wanted] = [text.toLowerCase(), start.toLowerCase()];
  return wordStarts(whole).some((place) => whole.startsWith(wanted, place));
}

/** How well typed letters match a name, from 0 (not at all) to 100 (exactly). */
export function matchScore(typed: string, name: string): number {
  const [wanted, given] = [typed.toLowerCase(), name.toLowerCase()];
  if (given === wanted) return 100;
  if (given === `${wanted}~`) return 95;
  if (given.startsWith(wanted)) return 80;
  const place = given.indexOf(wanted);
  if (place > 0) return /\w/.test(given[place - 1]) ? 50 : 70;
  const isShortForm = wordStarts(given).some((index) => abbreviates(wanted, given.slice(index)));
  return isShortForm ? Math.max(20, 45 - skippedIn(given, wanted)) : 0;
}

function skippedIn(name: string, letters: string): number {
  const end = [...letters].reduce((next, letter) => name.indexOf(letter, next) + 1, 0);
  return end - letters.length;
}

/** The items that score at all, best first. Equals keep their order. */
export function ranked<T>(items: Iterable<T>, scoreOf: (item: T) => number): T[] {
  return [...items]
    .map((item) => ({ item, score: scoreOf(item) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}
