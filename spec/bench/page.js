const START = '<!-- report -->';
const END = '<!-- end of report -->';

/** The text of docs/performance.md with `report` in place of the one that it has. */
export function withReport(page, report) {
  const start = page.indexOf(START);
  const end = page.indexOf(END, start);
  if (start < 0 || end < 0) throw new Error(`The page has no place for the report. Put back ${START} and ${END}.`);
  return `${page.slice(0, start)}${START}\n\n${report}\n\n${page.slice(end)}`;
}
