import { startFiles } from './files/start.ts';
import { startLessons } from './lessons/start.ts';
import './shell/app.ts';
import { assets, notices, player, workspace } from './state/app.ts';
import { commands } from './state/commands.ts';

// For the browser's console, and for tests of the built app.
Object.assign(window, { timbrel: { workspace, player, assets, commands } });

const kept = notices.attempt(startFiles);
startLessons();
await kept;
