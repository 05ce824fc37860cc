// What the page's address can ask for: `#patch=thesis/morph` or `#link=…`, and `&view=perform`.
import { unescaped } from '../../patch/escapes.ts';

export interface Asked {
  /** The name of a shipped patch. */
  readonly patch?: string;
  readonly link?: string;
  readonly performs: boolean;
}

/** Without what follows it in a sentence, or what a tracker adds. */
const nameIn = (value: string | undefined): string | undefined =>
  value?.split(/[?#<\s]/)[0].replace(/[^\p{L}\d]+$/u, '');

/** Each may be in the query too, but only the fragment is never sent to the host. */
export function readAddress(): Asked {
  const parts = [location.hash, location.search].map(unescaped);
  const find = (name: string): string | undefined =>
    parts
      .map((part) => new RegExp(`[#?&]${name}=([^&]*)`).exec(part)?.[1])
      .find((value) => value !== undefined);
  return { patch: nameIn(find('patch')), link: find('link'), performs: nameIn(find('view')) === 'perform' };
}

/** The view comes first, so that a link ends with its code, which shows when it has been cut. */
export const addressOfLink = (code: string, performs: boolean): string =>
  `${location.origin}${location.pathname}#${performs ? 'view=perform&' : ''}link=${code}`;

/** Once the open patch is no longer the one in the address, a reload must not bring that one back. */
export function clearAddress(): void {
  if (!location.hash && !location.search) return;
  const { patch, link } = readAddress();
  if (patch !== undefined || link !== undefined) history.replaceState(null, '', location.pathname);
}
