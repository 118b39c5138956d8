import { expect, test } from 'vitest';
import { Random } from '../../../models/random.js';
import { LEAST_ENDING, STRAY, threadChains } from '../../../src/align/hmm.js';
import {
  emptyJumps,
  estimateJumps,
  FAR_LEFT,
  FAR_RIGHT,
  JUMP_CELLS,
  LEFT_DECAY,
  RIGHT_DECAY,
  STAY,
} from '../../../src/align/jumps.js';

function randomJumps(random) {
  const jumps = emptyJumps();
  estimateJumps(
    emptyJumps().map(() => 500 * random.next()),
    jumps,
  );
  return jumps;
}

function jumpChance(jumps, jumpClass, jump) {
  const own = jumps.subarray(jumpClass * JUMP_CELLS);
  if (jump >= STAY) return own[FAR_RIGHT] * own[RIGHT_DECAY] ** (jump - STAY);
  return jump <= -STAY ? own[FAR_LEFT] * own[LEFT_DECAY] ** (-jump - STAY) : own[STAY + jump];
}

/** Posteriors and expected jumps, by listing every alignment. */
function enumerate({ steps, states, links, unlinked, classes }, jumps) {
  const posteriors = new Float64Array(steps * states);
  const jumpCounts = new Float64Array(JUMP_CELLS);
  let total = 0;
  const extend = (step, last, chance, path) => {
    if (step === steps) {
      const whole = chance * (jumpChance(jumps, 0, states - last) + LEAST_ENDING);
      total += whole;
      for (const [cell, jump] of path) {
        posteriors[cell] += whole;
        if (jump === undefined) continue;
        jumpCounts[STAY + Math.max(-STAY, Math.min(jump, STAY))] += whole;
        if (Math.abs(jump) > STAY) jumpCounts[jump < 0 ? LEFT_DECAY : RIGHT_DECAY] += whole * (Math.abs(jump) - STAY);
      }
      return;
    }
    extend(step + 1, last, chance * unlinked[step], path);
    for (let state = 0; state < states; state++) {
      const cell = step * states + state;
      extend(step + 1, last, (chance * links[cell] * STRAY) / states, [...path, [cell]]);
      const next = chance * links[cell] * jumpChance(jumps, classes[step], state - last);
      extend(step + 1, state, next, [...path, [cell, state - last]]);
    }
  };
  extend(0, -1, 1, []);
  return { posteriors: posteriors.map((mass) => mass / total), jumpCounts: jumpCounts.map((mass) => mass / total) };
}

test('every jump distribution sums to one', () => {
  const jumps = randomJumps(new Random(1));
  for (const jumpClass of [0, 5]) {
    let sum = 0;
    for (let jump = -20000; jump <= 20000; jump++) sum += jumpChance(jumps, jumpClass, jump);
    expect(sum).toBeCloseTo(1, 6);
  }
});

test('forward-backward gives the posteriors and jump counts of exhaustive search', () => {
  const random = new Random(2);
  const [chain] = threadChains();
  for (let trial = 0; trial < 40; trial++) {
    const jumps = randomJumps(random);
    chain.steps = 1 + random.below(3);
    chain.states = 1 + random.below(14);
    for (let cell = 0; cell < chain.steps * chain.states; cell++) chain.links[cell] = 10 * random.next() ** 3;
    for (let step = 0; step < chain.steps; step++) {
      chain.unlinked[step] = random.next();
      chain.classes[step] = random.below(3);
    }
    const { posteriors, jumpCounts } = enumerate(chain, jumps);
    chain.jumps.set(jumps);
    chain.infer();
    for (const [cell, posterior] of posteriors.entries()) expect(chain.links[cell]).toBeCloseTo(posterior, 9);
    // Scaled up, so that no link is too light to be counted.
    const counts = emptyJumps();
    chain.countJumps(
      posteriors.map((weight) => weight * 1e12),
      counts,
    );
    for (const [cell, expected] of jumpCounts.entries()) {
      expect((counts[cell] + counts[JUMP_CELLS + cell] + counts[2 * JUMP_CELLS + cell]) / 1e12).toBeCloseTo(
        expected,
        8,
      );
    }
  }
});
