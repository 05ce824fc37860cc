// Storage may be blocked, as it often is in an iframe. A preference then lasts until the page closes.

/** For a use of web storage, which may be blocked or full. Undefined if it fails. */
export function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const recall = (name: string): string | undefined =>
  quietly(() => localStorage.getItem(`timbrel.${name}`) ?? undefined);

export const remember = (name: string, value: string): void =>
  quietly(() => localStorage.setItem(`timbrel.${name}`, value));
