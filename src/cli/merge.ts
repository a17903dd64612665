import { ReportFolder } from '../engine/output/report-folder.js';
import { readReport } from '../engine/output/saved.js';
import { mergeReports } from '../report/merge.js';
import type { Report } from '../report/report.js';
import { printReport } from './print-report.js';

export async function mergeCommand(paths: string[], out: string): Promise<number> {
  const reports: Report[] = [];
  for (const path of paths) reports.push(await readReport(path));
  const merged = { ...mergeReports(reports), out };
  const folder = new ReportFolder(out);
  await folder.clear();
  await folder.write(merged);
  return printReport(merged);
}
