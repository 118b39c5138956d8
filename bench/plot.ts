import { renderSvg } from '../src/experiment/report/svg.js';

export interface Point {
  race: string;
  program: string;
  /** The margin, the pop limit or the stack size. */
  setting: number;
  seconds: number;
  score: number;
}

/** Labels on all points would overlap. */
const LABELLED: readonly number[] = [2, 3, 4, 5, 6, 10, 50, 100, 400, 1000];

/** An SVG with one panel a race. */
export function plotScoreAgainstTime(points: readonly Point[]): Promise<string> {
  const programs = [...new Set(points.map(({ program }) => program))];
  const panel = (race: string): object => ({
    title: race,
    width: 330,
    height: 200,
    data: { values: points.filter((point) => point.race === race) },
    encoding: {
      x: {
        field: 'seconds',
        type: 'quantitative',
        scale: { type: 'log', nice: false, padding: 16 },
        axis: { values: [0.3, 1, 3, 10, 30, 100] },
        title: 'seconds, without loading',
      },
      y: { field: 'score', type: 'quantitative', scale: { zero: false, padding: 16 }, title: 'mean model score' },
      color: { field: 'program', type: 'nominal', title: null, scale: { domain: programs } },
      order: { field: 'setting' },
    },
    layer: [
      { mark: { type: 'line', point: true } },
      {
        transform: [{ filter: { field: 'setting', oneOf: LABELLED } }],
        mark: { type: 'text', dy: -9, fontSize: 9 },
        encoding: { text: { field: 'setting' } },
      },
    ],
  });
  const races = [...new Set(points.map(({ race }) => race))];
  return renderSvg({ columns: 2, concat: races.map(panel) }, 'Model score against time');
}
