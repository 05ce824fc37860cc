import { BookOpen, CircleQuestionMark, LayoutGrid } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';
import { openHelp } from './help.ts';

/** The type of the one selected node, if the library has it. */
function selectedType(): string | undefined {
  const type = workspace.selectedNode?.type;
  return type && library.has(type) ? type : undefined;
}

// A first visit needs neither the gallery nor the reference, so each is fetched when it is asked for.
export function addHelpCommands(): void {
  addCommands(
    'Help',
    {
      id: 'help.gallery',
      title: 'Gallery and course',
      icon: LayoutGrid,
      keys: ['G'],
      run: async () => (await import('../gallery/gallery.ts')).showGallery(),
    },
    {
      id: 'help.node',
      title: 'Help for this node',
      icon: CircleQuestionMark,
      keys: ['H', 'F1'],
      enabled: () => selectedType() !== undefined,
      run: () => openHelp(selectedType() as string),
    },
    {
      id: 'help.reference',
      title: 'Node reference',
      icon: BookOpen,
      keys: ['Shift+H'],
      run: async () => (await import('./reference.ts')).showReference(selectedType() ?? workspace.topic),
    },
  );
}
