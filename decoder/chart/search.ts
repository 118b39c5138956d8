import { withRoom } from '../../models/arrays.js';
import type { RuleTable } from '../../models/rules/table.js';
import type { BoundFeature } from '../features/feature.js';
import { languageUnit } from '../features/language-unit.js';
import type { Lattice } from '../lattice/lattice.js';
import { BucketQueue } from '../search/bucket-queue.js';
import { NONE } from '../search/hypotheses.js';
import { type SearchSettings, USUAL_CHART_SPAN } from '../settings.js';
import { Chart } from './chart.js';
import { FAMILY, FIRST_GAP, type Forest, NEXT_EDGE, SECOND_GAP } from './forest.js';
import { Grammar } from './grammar.js';
import { Parser } from './parser.js';
import { ChartScorer } from './scorer.js';
import { Survey, TRUST } from './survey.js';

// A row is one rule at one edge. Its cells: the edge, the rule, and for each gap the ranks of its fillers, or NONE.
const ROW_EDGE = 0;
const ROW_RULE = 1;
const ROW_FIRST_END = 2;
const ROW_SECOND_START = 3;
const ROW_SECOND_END = 4;
const ROW_FIRST_START = 5;
const ROW_CELLS = 6;

/** The beam threshold holds as it is at this pop limit, and widens with it, so that one setting trades speed for score. */
const USUAL_POP_LIMIT = 1000;
/** The queue's buckets first cover this much log probability of the language models. */
const QUEUE_DEPTH = 12;

/** The chart search over one sentence at a time: parsing, a survey, then cube pruning (Chiang 2007) in each cell. */
export class ChartSearch {
  readonly scorer: ChartScorer;
  readonly grammar: Grammar;
  readonly chart: Chart;
  readonly forest: Forest;
  private readonly parser: Parser;
  private readonly survey: Survey;
  private readonly queue: BucketQueue = new BucketQueue();
  private readonly unit: number;
  /** How far below the best translation a hypothesis may be expected to end. */
  readonly margin: number;
  private rows: Int32Array = new Int32Array(1024 * ROW_CELLS);
  private rowsEnd: number = 0;

  constructor(
    table: RuleTable,
    specs: readonly BoundFeature[],
    private readonly settings: SearchSettings,
  ) {
    this.scorer = new ChartScorer(specs, table);
    this.grammar = new Grammar(table, this.scorer, settings);
    this.parser = new Parser(this.grammar, settings.maxChartSpan ?? USUAL_CHART_SPAN);
    this.forest = this.parser.forest;
    this.chart = new Chart(this.grammar, this.scorer);
    this.survey = new Survey(this.forest, this.grammar, this.chart);
    this.unit = languageUnit(specs);
    const widening = Math.log1p(settings.popLimit) / Math.log1p(USUAL_POP_LIMIT);
    this.margin = settings.popLimit === 0 ? Infinity : -Math.log(settings.beamThreshold) * widening * this.unit;
  }

  load({ arcs, markup }: Lattice): void {
    this.parser.parse(arcs, markup);
    this.chart.scoredCount = 0;
    this.survey.run();
  }

  /**
   * Searches the loaded input, and gives the best complete hypothesis. With `keepRecombined`, all others can be followed
   * from it.
   */
  run(keepRecombined: boolean, margin: number = this.margin): number {
    const { chart, forest, survey } = this;
    chart.clear(forest.goal + 1, keepRecombined);
    for (let cell = 0; cell <= forest.goal; cell++) {
      const slack = survey.cellSlack[cell];
      if (slack <= margin && slack < Infinity) this.fill(cell, margin, margin - slack);
    }
    return chart.ranked[chart.firstRank[forest.goal]];
  }

  /** A square is a row with a filler for each gap. It waits at an estimate, and is scored only when it comes out. */
  private fill(cell: number, margin: number, room: number): void {
    const { chart, queue, grammar, forest } = this;
    const { edgeHope } = this.survey;
    const isGoal = cell === forest.goal;
    let best = -Infinity;
    this.queueCorners(cell, margin);
    for (let left = this.settings.popLimit || Infinity; left > 0 && queue.pop(); ) {
      const { rows } = this;
      const { item: row, hypothesis: firstRank, option: secondRank } = queue;
      const edge = rows[row + ROW_EDGE];
      const rule = rows[row + ROW_RULE];
      const first = this.filler(firstRank);
      const second = this.filler(secondRank);
      const apart = chart.apart(rule, first, second);
      if (apart + edgeHope[edge] < best - room) continue;
      left--;
      const gain = chart.gain(rule, first, second);
      const score = apart + gain;
      if (score > best) best = score;
      if (isGoal) this.scorer.state.fill(0);
      if (score >= best - room) chart.offer(score, edge, rule, first, second);
      const hope = TRUST * gain;
      // A square has one predecessor: the second filler moves on freely, the first only beside the second's best, and
      // the rule only beside the best of both.
      if (secondRank + 1 < rows[row + ROW_SECOND_END]) this.queueSquare(row, firstRank, secondRank + 1, hope);
      if (secondRank !== rows[row + ROW_SECOND_START]) continue;
      if (firstRank + 1 < rows[row + ROW_FIRST_END]) this.queueSquare(row, firstRank + 1, secondRank, hope);
      const nextRule = rule + grammar.ruleCells;
      if (firstRank === rows[row + ROW_FIRST_START] && nextRule < grammar.firstRule[forest.field(edge, FAMILY) + 1])
        this.queueSquare(this.addRow(edge, nextRule), firstRank, secondRank, hope);
    }
    chart.close(cell, best, room, this.settings.stackSize || Infinity);
  }

  private queueCorners(cell: number, margin: number): void {
    const { forest, chart } = this;
    const { edgeSlack, edgeHope } = this.survey;
    let top = -Infinity;
    this.rowsEnd = 0;
    for (let edge = forest.firstEdge[cell]; edge !== NONE; edge = forest.field(edge, NEXT_EDGE)) {
      if (edgeSlack[edge] > margin) continue;
      const rule = this.grammar.firstRule[forest.field(edge, FAMILY)];
      const row = this.addRow(edge, rule);
      const first = this.filler(this.rows[row + ROW_FIRST_START]);
      const second = this.filler(this.rows[row + ROW_SECOND_START]);
      top = Math.max(top, chart.apart(rule, first, second) + edgeHope[edge]);
    }
    this.queue.reset(top, QUEUE_DEPTH * this.unit);
    const { rows } = this;
    for (let row = 0; row < this.rowsEnd; row += ROW_CELLS) {
      const hope = edgeHope[rows[row + ROW_EDGE]];
      this.queueSquare(row, rows[row + ROW_FIRST_START], rows[row + ROW_SECOND_START], hope);
    }
  }

  private queueSquare(row: number, firstRank: number, secondRank: number, hope: number): void {
    const apart = this.chart.apart(this.rows[row + ROW_RULE], this.filler(firstRank), this.filler(secondRank));
    this.queue.push(apart + hope, row, firstRank, secondRank);
  }

  private filler(rank: number): number {
    return rank === NONE ? NONE : this.chart.ranked[rank];
  }

  private addRow(edge: number, rule: number): number {
    const row = this.rowsEnd;
    this.rowsEnd += ROW_CELLS;
    if (row === this.rows.length) this.rows = withRoom(this.rows, this.rowsEnd);
    const { rows, forest } = this;
    const { firstRank, endRank } = this.chart;
    const firstGap = forest.field(edge, FIRST_GAP);
    const secondGap = forest.field(edge, SECOND_GAP);
    rows[row + ROW_EDGE] = edge;
    rows[row + ROW_RULE] = rule;
    rows[row + ROW_FIRST_START] = firstGap === NONE ? NONE : firstRank[firstGap];
    rows[row + ROW_FIRST_END] = firstGap === NONE ? NONE : endRank[firstGap];
    rows[row + ROW_SECOND_START] = secondGap === NONE ? NONE : firstRank[secondGap];
    rows[row + ROW_SECOND_END] = secondGap === NONE ? NONE : endRank[secondGap];
    return row;
  }
}
