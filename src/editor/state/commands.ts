import type { IconNode } from 'lucide';

/** Something the user can do. Menus, keys and the shortcut sheet all come from these. */
export interface Command {
  readonly id: string;
  readonly title: string;
  /** The menu that lists it. */
  readonly group: 'File' | 'Edit' | 'Arrange' | 'View' | 'Sound' | 'Help';
  readonly icon?: IconNode;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one shown. */
  readonly keys?: readonly string[];
  enabled?(): boolean;
  run(): unknown;
}

export const commands = new Map<string, Command>();

/** The commands are not copied, since a title or an icon may be a getter. */
export function addCommands(group: Command['group'], ...added: Omit<Command, 'group'>[]): void {
  for (const command of added) commands.set(command.id, Object.assign(command, { group }));
}
