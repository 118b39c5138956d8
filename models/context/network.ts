import type { DeferredArray } from '../deferred.js';
import { type ContextLexicon, MOST_CHOICES, START_ROW } from './lexicon.js';
import { LstmStates, project } from './lstm.js';
import { Allocator, Machine, Matrix } from './machine.js';
import { type ContextShape, type Linear, NEXT_WORD_WINDOW, PRECEDENCE_WINDOW, Weights } from './weights.js';

/** What training learns. */
export interface ContextParameters {
  /** As `Weights` lays them out. */
  dense: Float32Array;
  wordVectors: Float32Array;
  translationVectors: Float32Array;
}

/** The same, as a stored model has them. */
export interface StoredParameters extends Record<'wordVectors' | 'translationVectors', DeferredArray<Float32Array>> {
  dense: Float32Array;
}

/** Room for the scores of one word against all others in its window. */
export const SCORE_CELLS: number = 2 * NEXT_WORD_WINDOW + 4;

/** The first word that may follow `from`. */
export function firstNextWord(from: number): number {
  return Math.max(0, from - NEXT_WORD_WINDOW);
}

/** The number of words from `firstNextWord` on that may follow `from`, with `from` itself. */
export function nextWordCount(from: number, length: number): number {
  return Math.min(length, from + NEXT_WORD_WINDOW + 1) - firstNextWord(from);
}

/** The cells in each row of a sentence's next-word table. */
export function nextWordWidth(length: number): number {
  return Math.min(length, 2 * NEXT_WORD_WINDOW + 1);
}

/**
 * Runs a trained network on one sentence at a time. No call leaves anything in memory that a later one needs.
 * A sentence's states have a row for the start symbol, then one for each word.
 */
export class Network {
  private readonly machine: Machine;
  private readonly weights: Weights;
  private readonly scores: number;
  private readonly probabilities: number;
  private readonly scratch: number;

  constructor(
    shape: ContextShape,
    private readonly lexicon: ContextLexicon,
    private readonly parameters: StoredParameters,
    kernels: WebAssembly.Module,
  ) {
    const memory = new Allocator();
    this.weights = new Weights(shape, memory);
    this.scores = memory.cells(SCORE_CELLS);
    this.probabilities = memory.cells(SCORE_CELLS);
    this.scratch = memory.end;
    this.machine = new Machine(kernels);
    this.machine.reserve(memory.end);
    this.machine.floats.set(parameters.dense, this.weights.at);
    for (const { panels, weights } of this.weights.linears) this.machine.pack(panels, weights);
  }

  states(words: readonly string[]): Float32Array {
    const { machine, weights } = this;
    const { embedding, hidden } = weights.shape;
    const memory = new Allocator(this.scratch);
    let input = memory.matrix(words.length + 1, embedding);
    // A layer has taken in all of its input before it writes a state, so the layers can share their room.
    const states = new LstmStates(hidden, input.rows, memory);
    machine.reserve(memory.end);
    const vectors = machine.view(input).fill(0);
    const { wordVectors } = this.parameters;
    for (let position = 0; position <= words.length; position++) {
      for (const row of position === 0 ? [START_ROW] : this.lexicon.rowsOf(words[position - 1])) {
        wordVectors.bring(row * embedding, (row + 1) * embedding);
        for (let at = 0; at < embedding; at++)
          vectors[position * embedding + at] += wordVectors.cells[row * embedding + at];
      }
    }
    for (const layer of weights.layers) input = states.read(machine, layer, input, 1);
    return machine.view(input).slice();
  }

  /** Log probabilities: [from + 1][to - firstNextWord(from)]. */
  nextWordTable(states: Float32Array, name: 'nextWord' | 'nextOpenWord'): Float32Array {
    const head = this.weights[name];
    const words = this.projected(head.projection, states);
    const { scores, probabilities } = this;
    const { kernels, floats } = this.machine;
    const length = words.rows - 1;
    const width = nextWordWidth(length);
    const table = new Float32Array(words.rows * width).fill(-Infinity);
    for (let from = -1; from < length; from++) {
      const first = firstNextWord(from);
      const count = nextWordCount(from, length);
      if (count < (from < 0 ? 1 : 2)) continue;
      const row = (from + 1) * width;
      kernels.scorePairs(...head.pairs(scores, words, from + 1, first + 1, count));
      if (from >= 0) floats[scores + from - first] = -Infinity;
      if (name === 'nextWord') {
        const logSum = Math.log(kernels.softmax(probabilities, scores, count));
        for (let at = 0; at < count; at++) table[row + at] = floats[scores + at] - logSum;
      } else {
        kernels.sigmoids(probabilities, scores, count);
        for (let at = 0; at < count; at++) table[row + at] = Math.log(floats[probabilities + at]);
      }
    }
    return table;
  }

  /** Log odds: [left][right - left - 1], in rows of `PRECEDENCE_WINDOW`. */
  precedenceTable(states: Float32Array): Float32Array {
    const head = this.weights.precedence;
    const words = this.projected(head.projection, states);
    const { kernels, floats } = this.machine;
    const length = words.rows - 1;
    const table = new Float32Array(length * PRECEDENCE_WINDOW);
    for (let left = 0; left < length - 1; left++) {
      const count = Math.min(PRECEDENCE_WINDOW, length - 1 - left);
      kernels.scorePairs(...head.pairs(this.scores, words, left + 1, left + 2, count));
      for (let at = 0; at < count; at++) table[left * PRECEDENCE_WINDOW + at] = floats[this.scores + at];
    }
    return table;
  }

  /** Log ratios to the prior: [position][choice], in rows of `MOST_CHOICES`. `ids` are negative for unknown words. */
  choiceTable(states: Float32Array, ids: Int32Array): Float32Array {
    const queries = this.projected(this.weights.choice, states);
    const { kernels, floats } = this.machine;
    const { starts, logPriors, rows } = this.lexicon.choices;
    const { translationVectors } = this.parameters;
    const size = queries.columns;
    const table = new Float32Array(ids.length * MOST_CHOICES);
    ids.forEach((id, position) => {
      if (id < 0) return;
      const query = queries.row(position + 1);
      const first = starts[id];
      const count = starts[id + 1] - first;
      for (let choice = 0; choice < count; choice++) {
        const vector = rows[first + choice] * size;
        translationVectors.bring(vector, vector + size);
        let score = logPriors[first + choice];
        for (let at = 0; at < size; at++) score += floats[query + at] * translationVectors.cells[vector + at];
        floats[this.scores + choice] = score;
      }
      const logSum = Math.log(kernels.softmax(this.probabilities, this.scores, count));
      for (let choice = 0; choice < count; choice++) {
        table[position * MOST_CHOICES + choice] = floats[this.scores + choice] - logSum - logPriors[first + choice];
      }
    });
    return table;
  }

  private projected(linear: Linear, states: Float32Array): Matrix {
    const { rows: inputs, columns: outputs } = linear.weights;
    const input = new Matrix(this.scratch, states.length / inputs, inputs);
    const out = input.at + input.size;
    this.machine.reserve(out + input.rows * outputs);
    this.machine.floats.set(states, input.at);
    return project(this.machine, linear, input, out);
  }
}
