import { diagnose } from './diagnose.js';
import { reportOperators, type NamedProbe, type PipelineReport } from './report.js';

/** The probes of one subscription. When it stops, its last report takes their place, so that the state is freed. */
export class Watch {
  private probes: NamedProbe[] = [];
  private last: PipelineReport | undefined = undefined;

  constructor(private readonly now: () => number) {}

  add(probe: NamedProbe): void {
    if (!this.last) this.probes.push(probe);
  }

  /** Only the first call counts. */
  stop(state: Exclude<PipelineReport['state'], 'running'>): void {
    this.last ??= this.reportAs(state);
    this.probes = [];
  }

  report(): PipelineReport {
    return this.last ?? this.reportAs('running');
  }

  private reportAs(state: PipelineReport['state']): PipelineReport {
    const time = this.now();
    const operators = reportOperators(this.probes, time);
    return { state, time, operators, diagnosis: diagnose(state, operators) };
  }
}
