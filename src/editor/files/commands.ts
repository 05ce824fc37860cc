import {
  AudioLines,
  Disc,
  Download,
  FileBraces,
  FilePlus,
  FolderOpen,
  History,
  LibraryBig,
  Save,
  Share2,
  Square,
} from 'lucide';
import { EMPTY_PATCH, type PatchNode } from '../../patch/patch.ts';
import { autosave } from '../autosave/autosave.ts';
import { showVersions } from '../library/versions.ts';
import { recording } from '../recording/recording.ts';
import { workspace } from '../state/app.ts';
import { addCommands, type Command } from '../state/commands.ts';
import { showBounceDialog } from './bounce-dialog.ts';
import { canExport, canKeep, exportResults, keepInLibrary } from './node-export.ts';
import { chooseFiles } from './receiving.ts';
import { saveOpenPatch } from './saving.ts';
import { showShareDialog } from './share-dialog.ts';

const FILE_COMMANDS: readonly Omit<Command, 'group'>[] = [
  // Browsers keep Ctrl+N for themselves.
  {
    id: 'file.new',
    title: 'New patch',
    icon: FilePlus,
    keys: ['Alt+N'],
    run: () => autosave.open(EMPTY_PATCH),
  },
  { id: 'file.open', title: 'Open…', icon: FolderOpen, keys: ['Mod+O'], run: () => chooseFiles() },
  { id: 'file.save', title: 'Save', icon: Save, keys: ['Mod+S'], run: () => saveOpenPatch() },
  { id: 'file.save-plain', title: 'Save as plain JSON', icon: FileBraces, run: () => saveOpenPatch('plain') },
  {
    id: 'file.versions',
    title: 'Earlier versions…',
    icon: History,
    enabled: () => autosave.draft.isKept && !workspace.home,
    run: () => showVersions(autosave.draft.id),
  },
  { id: 'file.share', title: 'Share…', icon: Share2, run: showShareDialog },
  { id: 'file.bounce', title: 'Bounce to WAV…', icon: AudioLines, keys: ['Mod+B'], run: showBounceDialog },
  {
    id: 'file.keep',
    title: 'Keep in library',
    icon: LibraryBig,
    enabled: () => canKeep(workspace.selectedNode),
    run: () => keepInLibrary(workspace.selectedNode as PatchNode),
  },
  {
    id: 'file.export-result',
    title: "Export the node's result",
    icon: Download,
    enabled: () => canExport(workspace.selectedNode),
    run: () => exportResults(workspace.selectedNode as PatchNode),
  },
];

export function addFileCommands(): void {
  addCommands('File', ...FILE_COMMANDS);
  addCommands('Sound', {
    id: 'sound.record',
    get title() {
      return recording.tape ? 'Stop recording' : 'Record what is played';
    },
    get icon() {
      return recording.tape ? Square : Disc;
    },
    keys: ['Shift+R'],
    run: () => (recording.tape ? recording.stop() : recording.start()),
  });
}
