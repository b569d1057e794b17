import type { Segment } from '../te/query.ts';
import type { Course } from './course.ts';

export interface FoundSid extends Omit<Segment, 'to'> {
  /** An SRv6 SID's endpoint behaviour. */
  readonly behavior?: number;
}

/** One SID that takes traffic along the path from the router at `start` to that at `end`, if there is one. */
type SidFinder = (course: Course, start: number, end: number) => FoundSid | undefined;

/** What a data plane offers. */
export interface Steering {
  readonly nodeSegment: SidFinder;
  readonly adjacencySegment: SidFinder;
}
