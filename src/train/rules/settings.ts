export interface RuleSettings {
  smoothing: 'none' | 'good-turing';
  /** The likeliest rules of each source side that are kept; 0 for all. */
  maxTranslations: number;
  /** A rule with gaps is dropped if it was seen in fewer places of the corpus. */
  minPlaces: number;
  countScore?: boolean;
  pruneLoose?: boolean;
}
