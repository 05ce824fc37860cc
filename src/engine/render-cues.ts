import type { Patch } from '../patch/patch.ts';
import { compile } from './compile/compile.ts';
import type { CueStep } from './compile/cue-list.ts';
import { CueRunner } from './compile/cue-runner.ts';
import type { Graph } from './compile/graph.ts';
import type { Library } from './nodes/node.ts';
import type { AssetBindings } from './runtime/circuit.ts';
import type { Engine } from './runtime/engine.ts';
import type { Report } from './runtime/instance.ts';

/** Takes the steps that `cues` nodes ask for during a render, as the editor does in live play. */
export class RenderCues {
  private readonly runner: CueRunner;
  private readonly asked: { node: string; step: CueStep }[] = [];
  private readonly prepared: string;
  private hasWarned = false;

  constructor(
    private patch: Patch,
    private readonly graph: Graph,
    private readonly library: Library,
    private readonly warn: (warning: string) => void = () => {},
  ) {
    this.runner = new CueRunner(library);
    this.prepared = this.slowSettingsOf(graph);
  }

  hear(report: Report): void {
    if (report.type !== 'send') return;
    const type = this.graph.nodes.find(({ id }) => id === report.node)?.type ?? '';
    if (this.library.get(type)?.face === 'cues')
      this.asked.push({ node: report.node, step: report.message as CueStep });
  }

  /** Call it between blocks. */
  follow(engine: Engine, assets: AssetBindings): void {
    for (let asked = this.asked.shift(); asked; asked = this.asked.shift()) {
      const taken = this.runner.step(this.patch, asked.node, asked.step);
      if (!taken) continue;
      this.patch = taken.patch;
      const { graph } = compile(taken.patch, this.library);
      engine.load(graph, assets, taken.glide);
      if (this.hasWarned || this.slowSettingsOf(graph) === this.prepared) continue;
      this.hasWarned = true;
      this.warn('A cue changes a sound, a model or a job. A render keeps those that it started with.');
    }
  }

  private slowSettingsOf({ nodes }: Graph): string {
    return nodes
      .flatMap(({ type, params }) => {
        const { job, params: specs = {} } = this.library.get(type) ?? {};
        return Object.keys(specs).flatMap((name) =>
          job || specs[name].kind === 'asset' ? params[name] : [],
        );
      })
      .join();
  }
}
