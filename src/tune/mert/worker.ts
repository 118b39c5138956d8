import { createMetric } from '../../metrics/create.js';
import type { MetricSettings } from '../../metrics/metric.js';
import { type Climb, Climber, type Point } from './climber.js';
import type { SearchSpace } from './search-space.js';

export interface WorkerData {
  space: SearchSpace;
  metric: MetricSettings;
}

let climber: Climber | undefined;

function climberOf({ space, metric }: WorkerData): Climber {
  climber ??= new Climber(space, createMetric(metric));
  return climber;
}

export function sortAxis(axis: number, shared: WorkerData): void {
  climberOf(shared).sortAxis(axis);
}

export function climb(task: Climb, shared: WorkerData): Point {
  return climberOf(shared).climb(task);
}
