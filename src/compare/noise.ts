import { isRead } from '../http/route.js';
import { isNumber, jsonEqual, typeOf, type Json } from '../json/value.js';
import type { Call } from './call.js';
import { PAST_SKEW } from './clock.js';
import { Knowledge, type Detail } from './knowledge.js';
import { disputedPlaces, variationsOf, type Variation } from './replays.js';
import type { Finding } from './scope.js';
import { formChange } from './shapes.js';
import type { Site } from './site.js';
import { anchorsOf, differingSpans, WHOLE } from './spans.js';
import { parseTime } from './time.js';

/** Text that has varied between this many different pairs of words has no fixed part worth comparing. */
const MAX_SPANS = 8;

type Sample = Json | undefined;

interface Evidence {
  /** The state was the same in every run, and nothing that the runs did could have moved a counter. */
  clean: boolean;
  sameState: boolean;
  sameInput: boolean;
  /** The sides differ here in some run. Otherwise they vary together, which is state and not noise. */
  disputed: boolean;
}

function samplesOf({ findings }: Variation): Sample[] {
  const first = findings.find(Boolean)?.difference.model;
  return [first, ...findings.map((finding) => (finding ? finding.difference.tested : first))];
}

/** The numbers in the samples, if they differ in nothing else. */
function numbersIn(samples: Sample[]): number[] | undefined {
  if (samples.every(isNumber)) return samples.map(Number);
  const [first] = samples;
  if (typeof first !== 'string' || !samples.every((sample) => typeof sample === 'string')) return undefined;
  const spans = samples.map((sample) => differingSpans(first, sample)[0]);
  const start = spans.find(Boolean)?.model;
  const numbers = spans.map((span) => Number((span ? span.tested : start)?.replace(/^[-_ ]/, '')));
  return numbers.some(Number.isNaN) ? undefined : numbers;
}

/** Whether the values could be a count that each run moved on by the same amount. */
function movesSteadily(samples: Sample[]): boolean {
  const numbers = numbersIn(samples);
  if (!numbers) return false;
  const steps = numbers.slice(1).map((value, i) => value - (numbers[i] ?? 0));
  // The first run may be the search's own, with any number of calls between it and the replays.
  const regular = steps.length > 2 ? steps.slice(1) : steps;
  const [step = 0] = regular;
  return steps.every((each) => each * step > 0) && regular.every((each) => Math.abs(each - step) < 1e-6);
}

function describeValues(samples: Sample[], known: Detail | undefined): Detail {
  const types = [...new Set(samples.map((sample) => (sample === undefined ? 'absent' : typeOf(sample))))];
  const detail: Detail = types.length > 1 ? { types } : {};
  const [first, ...texts] = samples.filter((sample) => typeof sample === 'string');
  if (first === undefined || texts.length === 0) return detail;
  const spans = [...new Set(texts.flatMap((text) => differingSpans(first, text).map(anchorsOf)))];
  const formless = new Set([...spans, ...(known?.spans ?? [])]).size > MAX_SPANS;
  if (spans.length > 0) detail.spans = formless ? [WHOLE] : spans;
  if (texts.some((text) => formChange(first, text))) detail.forms = ['any'];
  return detail;
}

function areClockReadings(samples: Sample[]): boolean {
  const times = samples.map((sample) => parseTime(sample)?.ms ?? NaN);
  return Math.max(...times) - Math.min(...times) < PAST_SKEW;
}

/** A sharing that is sound: a header or a field such as `took` means the same on every endpoint. */
function reach({ field, pattern }: Site): Detail {
  return field.key && (field.volatile || pattern.startsWith('header:')) ? { everywhere: [field.key] } : {};
}

/** One for a run: the places where the model disagrees with itself. */
export class Noise extends Knowledge {
  /**
   * Takes two or more replays of the same steps, and returns whether they taught anything new. `sameState` is true
   * when each began from a reset or they repeat one read, and false when the state grew between them.
   */
  learn(runs: Call[][], { sameState }: { sameState: boolean }): boolean {
    const before = this.revision;
    const disputed = disputedPlaces(this, runs);
    const repeatsRead = runs.every((run) => run.length === 1 && isRead(run[0]?.endpoint.method ?? ''));
    const variations = [...variationsOf(this, runs, 'model').values()];
    // A measurement that is nearly always 0 may happen to vary on the tested side alone.
    for (const variation of variationsOf(this, runs, 'tested').values()) {
      const finding = variation.findings.find(Boolean);
      if (finding?.site.field.volatile && numbersIn(samplesOf(variation))) variations.push(variation);
    }
    for (const variation of variations) {
      const { step, findings } = variation;
      const finding = findings.find(Boolean);
      if (!finding) continue;
      const inputs = runs.flatMap((run) => (run[step]?.references.length === 0 ? [run[step].input.model as Json] : []));
      const evidence = {
        sameState,
        clean: sameState && !repeatsRead,
        sameInput: inputs.every((input) => jsonEqual(input, inputs[0])),
        disputed: disputed.has(`${step} ${finding.site.pattern}`),
      };
      if (!finding.list) this.learnValue(finding, samplesOf(variation), evidence);
      else if (sameState) for (const each of findings) this.learnList(each, evidence);
    }
    return this.revision > before;
  }

  private learnList(finding: Finding | undefined, { disputed }: Evidence): void {
    if (!finding?.list) return;
    const { site, lengthVaries, detail } = finding.list;
    if (!disputed && finding.difference.kind !== 'order') return;
    if (lengthVaries) this.note(site, 'value', { length: ['any'] });
    else this.note(site, 'order', detail);
  }

  private learnValue({ site, difference }: Finding, samples: Sample[], evidence: Evidence): void {
    const { field } = site;
    if (areClockReadings(samples)) return this.note(site, 'time', field.key ? { everywhere: [field.key] } : {});
    if (!field.volatile) {
      if (!evidence.disputed || (!evidence.clean && movesSteadily(samples))) return;
      const mayBeState =
        difference.kind === 'identity' || !samples.every((each) => typeof each === 'string' || isNumber(each));
      if (!evidence.sameState && (mayBeState || !evidence.sameInput)) return;
    }
    this.note(site, 'value', { ...describeValues(samples, this.about(site, 'value')), ...reach(site) });
  }
}
