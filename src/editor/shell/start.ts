import { html } from 'lit';
import { Blocks, Info, Keyboard, PanelRight, SlidersVertical, SunMoon } from 'lucide';
import { addHelpCommands } from '../help/commands.ts';
import '../palette/palette.ts';
import { startCues } from '../perform/cues.ts';
import { performMode } from '../perform/mode.ts';
import { startOsc } from '../perform/osc.ts';
import { assets, workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';
import { showDialog } from '../widgets/dialog.ts';
import './about.ts';
import { listenForShortcuts } from './dispatch.ts';
import { panels } from './panels.ts';
import './shortcut-sheet.ts';
import { startSound } from './sound.ts';
import { theme } from './theme.ts';

async function showAbout(): Promise<void> {
  showDialog('About Timbrel', html`<tb-about .factory=${await assets.factoryIndex()}></tb-about>`, 'wide');
}

/** Gives the frame its commands, panels and keys. */
export function startShell(): void {
  startSound();
  startOsc();
  startCues();
  panels.add({
    id: 'nodes',
    title: 'Nodes',
    icon: Blocks,
    keys: ['Mod+K'],
    render: () => html`<tb-palette></tb-palette>`,
  });
  addHelpCommands();
  addCommands(
    'View',
    {
      id: 'view.perform',
      title: 'Patch or perform view',
      icon: SlidersVertical,
      keys: ['Mod+E'],
      run: () => performMode.set(!performMode.isOn),
    },
    {
      id: 'view.inspector',
      title: 'Show or hide the inspector',
      icon: PanelRight,
      keys: ['Mod+I'],
      enabled: () => !performMode.isOn,
      run: () => panels.toggleInspector(),
    },
    {
      id: 'view.theme',
      title: 'Dark or light theme',
      icon: SunMoon,
      run: () => theme.toggle(),
    },
  );
  addCommands(
    'Help',
    {
      id: 'help.shortcuts',
      title: 'Keyboard shortcuts',
      icon: Keyboard,
      keys: ['?'],
      run: () => showDialog('Keyboard shortcuts', html`<tb-shortcut-sheet></tb-shortcut-sheet>`, 'full'),
    },
    { id: 'help.about', title: 'About Timbrel', icon: Info, run: showAbout },
  );
  listenForShortcuts();
  workspace.subscribe(() => {
    const { title } = workspace.patch;
    document.title = title ? `${title} – Timbrel` : 'Timbrel';
  });
}
