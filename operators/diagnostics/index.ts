export { formatReport } from '../../lib/diagnostics/format-report.js';
export type { OperatorReport, PipelineReport } from '../../lib/diagnostics/report.js';
export { createMonitor, type Monitor, type MonitorOptions } from './create-monitor.js';
export { withMonitor } from './with-monitor.js';
