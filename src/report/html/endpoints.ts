import { SIDES, type Side } from '../../sides.js';
import { markup, type Content, type Markup } from '../markup.js';
import type { EndpointEvidence, Report } from '../report.js';
import { visible } from '../visible.js';
import { describeLatency, describeLinks, describeStatuses, standingOf } from '../words/summary.js';
import { counted, formatCount } from '../words/text.js';

const LEGEND = { s2: '2xx', s3: '3xx', s4: '4xx', s5: '5xx', s0: 'no response' };

export function statusClass(outcome: string): string {
  return /^[2-5]\d\d$/.test(outcome) ? `s${outcome[0]}` : 's0';
}

function bar(endpoint: EndpointEvidence, side: Side): Markup {
  const segments = Object.entries(endpoint.statuses[side]).map(
    ([status, count]) =>
      markup`<i class="${statusClass(status)}" style="flex-grow:${count}" title="${status}: ${counted(count, 'call')}"></i>`,
  );
  const words = describeStatuses(endpoint, side);
  return markup`<span class="muted">${side}</span><span class="bar" role="img" aria-label="${words}">${segments}</span><span>${words.split(/(?<=, )/).map((count) => markup`<span class="count">${count}</span>`)}</span>`;
}

function row(endpoint: EndpointEvidence, report: Report): Markup {
  const { name, method, path, calls } = endpoint;
  const standing = standingOf(endpoint, report);
  const links = describeLinks(endpoint);
  return markup`<tr data-terms="${visible(`${name} ${method} ${path} ${standing}`)}">
<td><code>${visible(`${method} ${path}`)}</code><div class="muted">${visible(name)}${links && ` · links: ${links}`}</div></td>
<td><span class="standing ${standing.replace(' ', '-')}">${standing}</span></td>
<td class="figure">${formatCount(calls)}</td>
<td>${calls > 0 && markup`<div class="chart">${SIDES.map((side) => bar(endpoint, side))}</div>`}</td>
${SIDES.map((side) => markup`<td class="figure">${describeLatency(endpoint, side)}</td>`)}</tr>\n`;
}

export function endpointSection(report: Report): Content {
  if (report.endpoints.length === 0) return false;
  const legend = Object.entries(LEGEND).map(([name, words]) => markup`<span><i class="${name}"></i>${words}</span>`);
  return markup`<section id="endpoints"><h2>By endpoint</h2><div class="panel scroll"><table class="endpoints">
<thead><tr><th>Endpoint</th><th>Result</th><th class="figure">Calls</th><th>Statuses<div class="swatches">${legend}</div></th>
${['Model', 'Tested'].map((side) => markup`<th class="figure">${side} ms<div>median / p95</div></th>`)}</tr></thead>
<tbody>${report.endpoints.map((endpoint) => row(endpoint, report))}</tbody></table></div></section>`;
}
