import { Emitter } from '../../engine/emitter.ts';

export type UserAction = { readonly kind: 'note' } | { readonly kind: 'freeze'; readonly node: string };

/** What the user does that leaves no trace in the patch, for a lesson to notice. */
export const userActions = new Emitter<UserAction>();
