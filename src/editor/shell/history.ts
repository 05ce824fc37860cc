import { Redo2, Undo2 } from 'lucide';
import { workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';

addCommands(
  'Edit',
  {
    id: 'undo',
    title: 'Undo',
    icon: Undo2,
    keys: ['Mod+Z'],
    enabled: () => workspace.canUndo,
    run: () => workspace.undo(),
  },
  {
    id: 'redo',
    title: 'Redo',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    enabled: () => workspace.canRedo,
    run: () => workspace.redo(),
  },
);
