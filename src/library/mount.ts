import { addEngineModule, EngineNode } from '../browser/audio/engine-node.ts';
import { isAnnounced } from '../browser/audio/own-nodes.ts';
import { browserLack } from '../browser/devices/speakers.ts';
import { describeFault, type Fault, nodeFault } from '../engine/compile/fault.ts';
import { refuse } from '../engine/render.ts';
import { Session } from '../engine/session.ts';
import { messageOf, UserError } from '../patch/user-error.ts';
import { checkNumbers } from './checks.ts';
import { Loaded } from './loaded.ts';
import { SettingsReader } from './settings.ts';
import type { LoadedPatch, PlayOptions, Settings } from './types.ts';

export interface MountedPatch {
  /** Its output is the patch's, in stereo. Its input is what `microphone~` hears. */
  readonly node: AudioWorkletNode;
  /** Changes values without a click, and resolves once their files are read and their jobs are done. */
  set(settings: Settings): Promise<void>;
  /** Gives one MIDI message to the `keyboard` and `cues` nodes. */
  sendMidi(bytes: ArrayLike<number>): void;
  /** Stops for good, disconnects, and cancels any job. */
  close(): void;
}

/** Plays a patch in a worklet of the context. It resolves with the patch's files read and its jobs done. */
export async function mount(
  patch: LoadedPatch,
  context: BaseAudioContext,
  options: PlayOptions = {},
): Promise<MountedPatch> {
  const { set = {}, seed = 1, onWarning = console.warn } = options;
  checkNumbers({ seed });
  const loaded = Loaded.of(patch);
  await prepare(context, loaded);
  const host = loaded.host(onWarning);
  const reader = new SettingsReader(host);
  const session = new Session(loaded.library, host, { seed });
  /** The troubles that still stand, so that each is told once and not at every change. */
  let told = new Set<string>();
  let isClosed = false;

  function tell(faults: readonly Fault[]): void {
    const troubles = new Set(faults.map(describeFault));
    for (const trouble of troubles) if (!told.has(trouble)) onWarning(trouble);
    told = troubles;
  }

  session.load((await reader.editFor(loaded.patch, set))(loaded.patch));
  const { faults, warnings } = await session.ready();
  refuse(faults);
  tell(warnings);
  const engine = new EngineNode(context, session, { ownNodes: loaded.ownNodes.map(({ name }) => name) });
  engine.node.addEventListener('processorerror', () =>
    onWarning('The sound engine crashed. Mount the patch again.'),
  );
  session.reports.subscribe((report) => {
    if (report.type === 'fault') onWarning(describeFault(nodeFault(report.node, report.message)));
  });
  return {
    node: engine.node,
    async set(settings) {
      if (isClosed) throw new UserError('This patch is closed. Mount it again.');
      const edit = await reader.editFor(session.patch, settings);
      if (isClosed) return;
      session.load(edit(session.patch));
      tell(Object.values(await session.ready()).flat());
    },
    sendMidi: (bytes) => engine.post({ type: 'broadcast', device: 'midi', message: Array.from(bytes) }),
    close() {
      if (!isClosed) engine.close();
      isClosed = true;
      session.clear();
    },
  };
}

async function prepare(context: BaseAudioContext, { ownNodes }: Loaded): Promise<void> {
  const lack = browserLack();
  if (lack) throw new UserError(lack);
  if (!(context instanceof BaseAudioContext))
    throw new UserError('The second argument of mount is an AudioContext or an OfflineAudioContext.');
  await addEngineModule(context).catch((error) => {
    throw new UserError(`The sound engine did not load into the context: ${messageOf(error)}`);
  });
  for (const { name } of ownNodes) {
    if (isAnnounced(context, name)) continue;
    throw new UserError(
      `The node "${name}" is not in the context's worklet. Load its module with context.audioWorklet.addModule first.`,
    );
  }
}
