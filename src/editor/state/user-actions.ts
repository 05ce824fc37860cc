// What the user does that leaves no trace in the patch, for a lesson to notice.

export type UserAction = { readonly kind: 'note' } | { readonly kind: 'freeze'; readonly node: string };

const listeners = new Set<(action: UserAction) => void>();

export const onUserAction = (listener: (action: UserAction) => void): void => void listeners.add(listener);

export function emitUserAction(action: UserAction): void {
  for (const listener of listeners) listener(action);
}
