import type { Latency } from './report.js';

// Each bucket is 4% wider than the last, so a percentile is within 2% and 10 µs to an hour takes 503 buckets.
// These numbers are part of the report format: shards are merged bucket by bucket.
const SMALLEST_MS = 0.01;
const GROWTH = 1.04;
const LAST_BUCKET = 502;

function middleOf(bucket: number): number {
  return Number((SMALLEST_MS * GROWTH ** bucket).toPrecision(3));
}

/** Response times, in constant time and bounded memory. */
export class Histogram {
  private readonly counts = new Map<number, number>();

  static of(...latencies: Latency[]): Histogram {
    const joined = new Histogram();
    for (const { histogram } of latencies) {
      for (const [bucket, count] of Object.entries(histogram)) joined.raise(Number(bucket), count);
    }
    return joined;
  }

  add(ms: number): void {
    const bucket = ms > SMALLEST_MS ? Math.round(Math.log(ms / SMALLEST_MS) / Math.log(GROWTH)) : 0;
    this.raise(Math.min(bucket, LAST_BUCKET), 1);
  }

  countAbove(ms: number): number {
    return [...this.counts].reduce((total, [bucket, count]) => total + (middleOf(bucket) > ms ? count : 0), 0);
  }

  toLatency(): Latency {
    return { medianMs: this.percentile(0.5), p95Ms: this.percentile(0.95), histogram: Object.fromEntries(this.counts) };
  }

  private raise(bucket: number, count: number): void {
    this.counts.set(bucket, (this.counts.get(bucket) ?? 0) + count);
  }

  private percentile(share: number): number {
    let left = Math.ceil(this.countAbove(0) * share);
    for (const [bucket, count] of [...this.counts].sort(([a], [b]) => a - b)) {
      left -= count;
      if (left <= 0) return middleOf(bucket);
    }
    return 0;
  }
}
