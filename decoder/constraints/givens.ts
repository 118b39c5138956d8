import { escapeReserved } from '../../models/tokens.js';
import type { GivenTranslation, Markup, Stretch } from './markup.js';

export interface GivenStretch extends Stretch {
  translations: GivenTranslation[];
}

const NONE: readonly GivenStretch[] = [];

/** One input's given translations, and what they leave to the phrase table. Places are depths. */
export class Givens {
  private readonly policy: Markup['policy'];
  private readonly byStart: Map<number, GivenStretch[]> = new Map();
  /** For each word, a stretch that holds it. Unless the policy is inclusive, there is one at most. */
  private readonly holders: Map<number, GivenStretch> = new Map();

  constructor({ translations = [], policy = 'exclusive' }: Markup) {
    this.policy = policy;
    for (const translation of translations) {
      const { start, end } = translation;
      const stretches = this.startingAt(start);
      if (stretches.find((stretch) => stretch.end === end)?.translations.push(translation)) continue;
      const stretch = { start, end, translations: [translation] };
      this.byStart.set(start, [...stretches, stretch]);
      for (let word = start; word < end; word++) this.holders.set(word, stretch);
    }
  }

  startingAt(start: number): readonly GivenStretch[] {
    return this.byStart.get(start) ?? NONE;
  }

  /** Whether an unknown word is still copied. */
  copies(word: number): boolean {
    if (this.policy !== 'inclusive') return !this.holders.has(word);
    return !this.startingAt(word).some(({ end }) => end === word + 1);
  }

  /** The stretches whose translations a pair of the table must hold to cover these words; nothing if none may. */
  demands(start: number, end: number): readonly GivenStretch[] | undefined {
    if (this.policy === 'inclusive') return NONE;
    const touched: GivenStretch[] = [];
    for (let word = start; word < end; word++) {
      const stretch = this.holders.get(word);
      if (!stretch) continue;
      if (this.policy === 'exclusive' || stretch.start < start || stretch.end > end) return undefined;
      if (stretch.start === word) touched.push(stretch);
    }
    return touched;
  }
}

/** `target` is spelled as in the models. */
export function meets(target: readonly string[], demands: readonly GivenStretch[]): boolean {
  const text = ` ${target.join(' ')} `;
  const isHeld = ({ target: words }: GivenTranslation): boolean =>
    words.length === 0 || text.includes(` ${words.map(escapeReserved).join(' ')} `);
  return demands.every(({ translations }) => translations.some(isHeld));
}
