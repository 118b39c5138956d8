const FREE = -1;

/** A reference's words, with the places of each. */
export class IndexedWords {
  readonly places: Map<number, number[]> = new Map();

  constructor(readonly words: Int32Array) {
    for (const [place, word] of words.entries()) {
      const known = this.places.get(word);
      if (known) known.push(place);
      else this.places.set(word, [place]);
    }
  }
}

/**
 * One-to-one links between the words of an output and a reference. The number of links is the highest possible.
 * Finding the fewest runs among such matchings is NP-hard, so the longest run is taken first.
 */
export class Matching {
  private readonly ofOutput: Int32Array;
  private readonly ofReference: Int32Array;

  constructor(outputLength: number, referenceLength: number) {
    this.ofOutput = new Int32Array(outputLength).fill(FREE);
    this.ofReference = new Int32Array(referenceLength).fill(FREE);
  }

  /** Links the free words that are equal. A later call, with coarser words, prefers links that extend earlier runs. */
  add(output: Int32Array, { words, places }: IndexedWords): this {
    // For each length from 2, the runs that may still be free, as pairs of starts in the output and the reference.
    const runs: number[][] = [];
    const note = (start: number, place: number, length: number): void => {
      if (length < 2) return;
      runs[length] ??= [];
      runs[length].push(start, place);
    };
    for (let start = 0; start < output.length; start++) {
      for (const place of places.get(output[start]) ?? []) {
        if (start > 0 && place > 0 && output[start - 1] === words[place - 1]) continue;
        const longest = Math.min(output.length - start, words.length - place);
        let length = 1;
        while (length < longest && output[start + length] === words[place + length]) length++;
        note(start, place, length);
      }
    }
    for (let length = runs.length - 1; length >= 2; length--) {
      const starts = runs[length] ?? [];
      for (let index = 0; index < starts.length; index += 2) {
        const start = starts[index];
        const place = starts[index + 1];
        let open = 0;
        for (let step = 0; step < length; step++) {
          if (this.allows(start + step, place + step)) continue;
          note(start + open, place + open, step - open);
          open = step + 1;
        }
        if (open > 0) note(start + open, place + open, length - open);
        else for (let step = 0; step < length; step++) this.link(start + step, place + step);
      }
    }
    for (let at = 0; at < output.length; at++) {
      if (this.ofOutput[at] !== FREE) continue;
      const place = places.get(output[at])?.find((other) => this.ofReference[other] === FREE);
      if (place !== undefined) this.link(at, place);
    }
    return this;
  }

  /** The lengths of the stretches of linked words that are adjacent, and in the same order, on both sides. */
  runLengths(): number[] {
    const { ofOutput } = this;
    const lengths: number[] = [];
    for (let at = 0; at < ofOutput.length; at++) {
      if (ofOutput[at] === FREE) continue;
      if (at > 0 && ofOutput[at] > 0 && ofOutput[at - 1] === ofOutput[at] - 1) lengths[lengths.length - 1]++;
      else lengths.push(1);
    }
    return lengths;
  }

  private allows(at: number, place: number): boolean {
    return this.ofOutput[at] === place || (this.ofOutput[at] === FREE && this.ofReference[place] === FREE);
  }

  private link(at: number, place: number): void {
    this.ofOutput[at] = place;
    this.ofReference[place] = at;
  }
}
