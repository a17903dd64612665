import { jsonEqual, typeOf, type JsonScalar } from '../json/value.js';
import { judgeTimes } from './clock.js';
import { areFarApart, judgeEqualIds, judgeIds, judgeTokens } from './ids.js';
import type { Detail } from './knowledge.js';
import { idOf, type Id } from './pairing.js';
import type { Mismatch, Scope, Verdict } from './scope.js';
import { isDistinctive } from './sent.js';
import { formChange, isEncodedText } from './shapes.js';
import type { Site } from './site.js';
import { differingSpans, isLearnedSpan, WHOLE } from './spans.js';
import { judgeText, withoutOrigin } from './text.js';
import { parseTime } from './time.js';

const VALUE: Mismatch = { kind: 'value' };
const SENT: Mismatch = { kind: 'value', note: 'the client sent this value' };

function canBeId(value: JsonScalar): boolean {
  return value !== null && typeof value !== 'boolean';
}

function endsLocation({ call }: Scope, model: Id, tested: Id): boolean {
  const ends = (side: 'model' | 'tested', id: Id): boolean => {
    const answer = call[side];
    return answer.kind === 'response' && String(answer.headers.location).endsWith(`/${id}`);
  };
  return ends('model', model) && ends('tested', tested);
}

/** Ids under a name that does not say so. Small numbers pair by coincidence, so they need more than a known pair. */
function areKnownIds(scope: Scope, { field }: Site, model: Id, tested: Id): boolean {
  const { pairing, sent } = scope;
  if (pairing.tolerates(field.key, model, tested) || pairing.tolerates('', model, tested)) return true;
  if (field.role === 'quantity') return false;
  if (pairing.find(field.table)?.holds(model, tested)) return true;
  const likely = field.role === 'relation' || field.role === 'cursor' || areFarApart(model, tested);
  return sent.refersTo(model, tested) || (likely && pairing.holds(model, tested));
}

function judgeNoise(scope: Scope, site: Site, noise: Detail, model: JsonScalar, tested: JsonScalar): Verdict {
  const { sent, call, pairing } = scope;
  const { key } = site.field;
  const ids = [idOf(model), idOf(tested)] as const;
  const chosen = sent.nowAs(key);
  if (ids.some((id) => chosen.includes(id) || (!scope.creates && sent.everAs(key, id)))) return SENT;
  if (typeof model === 'string' && typeof tested === 'string') {
    const spans = noise.spans ?? [];
    if (spans.includes(WHOLE) && site.pattern !== 'line:*') {
      const timeChanged = model.length > 16 && parseTime(model)?.form !== parseTime(tested)?.form;
      const change = noise.forms ? undefined : timeChanged ? 'the format changed' : formChange(model, tested);
      if (change) return { kind: 'format', note: change };
    } else {
      const texts = [withoutOrigin(model, call.origins.model), withoutOrigin(tested, call.origins.tested)] as const;
      const unexplained = differingSpans(...texts).some(
        (span) => !isLearnedSpan(span, spans) && judgeText(scope, site, ` ${span.model}`, ` ${span.tested}`) !== 'same',
      );
      if (unexplained) return undefined;
    }
  }
  // A random value that is stored comes back on other endpoints, and inside their text.
  if (!scope.trial && scope.creates)
    pairing.tolerate(String(model).length > 3 && typeof model === 'string' ? '' : key, ...ids);
  return 'same';
}

function judgeUnequal(scope: Scope, site: Site, model: JsonScalar, tested: JsonScalar): Verdict {
  const [a, b] = [idOf(model), idOf(tested)];
  const texts = typeof model === 'string' && typeof tested === 'string';
  const token = texts ? judgeTokens(scope, site.field, model, tested) : undefined;
  if (token === 'same' && !scope.trial && !scope.knowledge.about(site, 'id')) {
    scope.knowledge.note(site, 'id', { random: ['yes'] });
  }
  if (token) return token;
  if (!site.holdsIds && areKnownIds(scope, site, a, b)) return 'same';
  if ([a, b].some((id) => isDistinctive(id) && scope.sent.ever(id)) && !scope.pairing.holds(a, b)) {
    const time = judgeTimes(scope, site, model, tested);
    return time === 'same' || time?.kind === 'format' ? time : SENT;
  }
  if (site.holdsIds || (site.field.role !== 'quantity' && scope.creates && endsLocation(scope, a, b))) {
    const holder = site.holdsIds ? site : { field: site.field, pool: `${site.endpoint} ${site.pattern}` };
    const verdict = judgeIds(scope, site, holder, a, b);
    if (verdict) return verdict;
  }
  const time = judgeTimes(scope, site, model, tested);
  if (time || !texts) return time;
  if (site.field.role === 'cursor' && isEncodedText(model) && isEncodedText(tested)) return 'same';
  return judgeText(scope, site, model, tested);
}

/** Undefined when the two values say the same. */
export function compareScalars(scope: Scope, site: Site, model: JsonScalar, tested: JsonScalar): Mismatch | undefined {
  const mayBeIds = canBeId(model) && canBeId(tested);
  let verdict: Verdict;
  if (jsonEqual(model, tested)) {
    verdict = site.holdsIds && mayBeIds ? judgeEqualIds(scope, site, idOf(model)) : 'same';
  } else if (typeOf(model) !== typeOf(tested)) {
    // The ids still pair, so that the search can go on to what lies behind this difference.
    if (site.holdsIds && mayBeIds) {
      const [a, b] = [idOf(model), idOf(tested)];
      if (a === b) judgeEqualIds(scope, site, a);
      else judgeIds(scope, site, site, a, b);
    }
    verdict = { kind: 'type' };
  } else {
    verdict = mayBeIds ? judgeUnequal(scope, site, model, tested) : undefined;
    const noise = verdict ? undefined : scope.knowledge.about(site, 'value');
    if (noise) verdict = judgeNoise(scope, site, noise, model, tested);
  }
  return verdict === 'same' ? undefined : (verdict ?? VALUE);
}
