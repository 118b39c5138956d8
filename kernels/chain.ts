// The forward-backward algorithm of the word aligner. src/align/hmm.ts describes the model and the arrays. These kernels
// work on 64-bit floats, and their addresses count bytes.

// As in src/align/jumps.ts and src/align/hmm.ts.
const STAY: i32 = 5;
const LEFT_DECAY: i32 = 11;
const RIGHT_DECAY: i32 = 12;
const JUMP_CELLS: i32 = 13;
const FIRST: i32 = 6;

function cell(array: usize, index: i32): usize {
  return array + <usize>(index << 3);
}

function read(array: usize, index: i32): f64 {
  return load<f64>(cell(array, index));
}

function write(array: usize, index: i32, value: f64): void {
  store<f64>(cell(array, index), value);
}

/** What arrives at two neighbouring states by a jump of one length. */
function arrivals(states: usize, jump: i32, chance: v128): v128 {
  return f64x2.mul(v128.load(cell(states, -jump)), chance);
}

/**
 * Moves the mass of each state along every jump, in time linear in the row. With `way` -1 the jumps run backwards.
 * It fills `to` from the start state, at `FIRST - 1`, to the end state, at `FIRST + length`, and uses the row after it.
 */
function spread(from: usize, length: i32, jumps: usize, way: i32, to: usize): void {
  const fromRight = cell(to, length + 2 * FIRST);
  const farRight = read(jumps, STAY + STAY * way);
  const farLeft = read(jumps, STAY - STAY * way);
  const rightDecay = read(jumps, way > 0 ? RIGHT_DECAY : LEFT_DECAY);
  const leftDecay = read(jumps, way > 0 ? LEFT_DECAY : RIGHT_DECAY);
  let behind: f64 = 0;
  let ahead: f64 = 0;
  for (let up = FIRST - 1, down = FIRST + length; down >= FIRST - 1; up++, down--) {
    write(to, up, behind * farRight);
    behind = behind * rightDecay + read(from, up - STAY + 1);
    ahead = ahead * leftDecay + read(from, down + STAY);
    write(fromRight, down, ahead * farLeft);
  }
  const left4 = f64x2.splat(read(jumps, STAY - 4 * way));
  const left3 = f64x2.splat(read(jumps, STAY - 3 * way));
  const left2 = f64x2.splat(read(jumps, STAY - 2 * way));
  const left1 = f64x2.splat(read(jumps, STAY - way));
  const none = f64x2.splat(read(jumps, STAY));
  const right1 = f64x2.splat(read(jumps, STAY + way));
  const right2 = f64x2.splat(read(jumps, STAY + 2 * way));
  const right3 = f64x2.splat(read(jumps, STAY + 3 * way));
  const right4 = f64x2.splat(read(jumps, STAY + 4 * way));
  for (let state = FIRST - 1; state <= FIRST + length; state += 2) {
    const here = cell(from, state);
    let sum = f64x2.add(v128.load(cell(to, state)), arrivals(here, 4, right4));
    sum = f64x2.add(sum, f64x2.add(arrivals(here, 3, right3), arrivals(here, 2, right2)));
    sum = f64x2.add(sum, f64x2.add(arrivals(here, 1, right1), arrivals(here, 0, none)));
    const near = f64x2.add(arrivals(here, -1, left1), arrivals(here, -2, left2));
    sum = f64x2.add(sum, f64x2.add(near, f64x2.add(arrivals(here, -3, left3), arrivals(here, -4, left4))));
    v128.store(cell(to, state), f64x2.add(sum, v128.load(cell(fromRight, state))));
  }
}

function jumpsOf(jumps: usize, classes: usize, step: i32): usize {
  return cell(jumps, <i32>load<u8>(classes + <usize>step) * JUMP_CELLS);
}

export function chainForward(
  steps: i32,
  states: i32,
  stray: f64,
  jumps: usize,
  classes: usize,
  links: usize,
  unlinked: usize,
  before: usize,
  arriving: usize,
  staying: usize,
  scales: usize,
  moved: usize,
): void {
  const width = states + 2 * FIRST;
  memory.fill(before, 0, <usize>(((steps + 1) * width) << 3));
  write(before, FIRST - 1, 1);
  for (let step = 0; step < steps; step++) {
    const row = cell(before, step * width);
    const ownLinks = cell(links, step * states);
    const ownArriving = cell(arriving, step * states);
    spread(row, states, jumpsOf(jumps, classes, step), 1, moved);
    let total: f64 = 0;
    let emissions: f64 = 0;
    for (let state = 0; state < states; state++) {
      emissions += read(ownLinks, state);
      const mass = read(moved, FIRST + state) * read(ownLinks, state);
      write(ownArriving, state, mass);
      total += mass;
    }
    const stays = read(unlinked, step) + (stray * emissions) / <f64>states;
    const scale = 1 / (total + stays);
    const kept = stays * scale;
    write(staying, step, stays);
    write(scales, step, scale);
    write(row, width + FIRST - 1, read(row, FIRST - 1) * kept);
    for (let state = 0; state < states; state++)
      write(row, width + FIRST + state, read(ownArriving, state) * scale + read(row, FIRST + state) * kept);
  }
}

export function chainBackward(
  steps: i32,
  states: i32,
  stray: f64,
  jumps: usize,
  classes: usize,
  links: usize,
  unlinked: usize,
  before: usize,
  arriving: usize,
  staying: usize,
  scales: usize,
  moved: usize,
  after: usize,
  leaving: usize,
  leastEnding: f64,
): void {
  const width = states + 2 * FIRST;
  memory.fill(leaving, 0, <usize>(width << 3));
  write(leaving, FIRST + states, 1);
  spread(leaving, states, jumps, -1, moved);
  write(leaving, FIRST + states, 0);
  let ending: f64 = 0;
  for (let state = FIRST - 1; state < FIRST + states; state++)
    ending += read(before, steps * width + state) * (read(moved, state) + leastEnding);
  for (let state = FIRST - 1; state < FIRST + states; state++)
    write(after, state, (read(moved, state) + leastEnding) / ending);
  for (let step = steps - 1; step >= 0; step--) {
    const ownLinks = cell(links, step * states);
    const ownArriving = cell(arriving, step * states);
    const scale = read(scales, step);
    let linked: f64 = 0;
    for (let state = 0; state < states; state++) {
      const future = read(after, FIRST + state) * scale;
      write(leaving, FIRST + state, read(ownLinks, state) * future);
      const posterior = read(ownArriving, state) * future;
      write(ownArriving, state, posterior);
      linked += posterior;
    }
    spread(leaving, states, jumpsOf(jumps, classes, step), -1, moved);
    const kept = read(staying, step) * scale;
    const stayed = Math.max(1 - linked, 0) / read(staying, step);
    const strayed = (stayed * stray) / <f64>states;
    write(after, FIRST - 1, read(moved, FIRST - 1) + read(after, FIRST - 1) * kept);
    for (let state = 0; state < states; state++) {
      write(after, FIRST + state, read(moved, FIRST + state) + read(after, FIRST + state) * kept);
      write(ownLinks, state, read(ownArriving, state) + read(ownLinks, state) * strayed);
    }
    write(unlinked, step, read(unlinked, step) * stayed);
  }
}

export function chainAgree(
  steps: i32,
  states: i32,
  dissent: f64,
  links: usize,
  unlinked: usize,
  otherLinks: usize,
  agreed: usize,
): void {
  for (let step = 0; step < steps; step++) {
    const ownLinks = cell(links, step * states);
    const ownAgreed = cell(agreed, step * states);
    let total: f64 = 0;
    let unclaimed: f64 = 1;
    for (let state = 0; state < states; state++) {
      const belief = read(otherLinks, state * steps + step);
      const weight = read(ownLinks, state) * (belief + dissent);
      write(ownAgreed, state, weight);
      total += weight;
      unclaimed *= 1 - belief;
    }
    const scale = 1 / (total + read(unlinked, step) * (unclaimed + dissent));
    for (let state = 0; state < states; state++) write(ownAgreed, state, read(ownAgreed, state) * scale);
  }
}
