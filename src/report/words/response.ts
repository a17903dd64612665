import { isObject } from '../../json/value.js';
import type { ReportedResponse } from '../report.js';
import { clip, counted } from './text.js';
import { showText, showValue } from './value.js';

/** The status code, or the kind of failure. */
export function showOutcome(response: ReportedResponse): string {
  return clip(response.failure ?? String(response.status), 20);
}

/** The start of the body on one line. Empty when there is none. */
export function showBody({ body, bodyKind, truncated }: ReportedResponse, width: number): string {
  if (body === undefined) return '';
  if (bodyKind === 'binary' && isObject(body)) {
    return `${counted(Number(body.size), 'byte')}, sha256 ${clip(String(body.sha256), 13)}`;
  }
  const isText = typeof body === 'string' && (bodyKind !== 'json' || truncated);
  return isText ? showText(body.trim().replace(/\s*\n\s*/g, ' '), width) : showValue(body, width);
}
