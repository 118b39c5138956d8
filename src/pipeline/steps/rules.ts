import { join } from 'node:path';
import type { AnnotatedSentence } from '../../preorder/family.js';
import { learnRuleSet } from '../../preorder/learn.js';
import { writeRuleSet } from '../../preorder/rule-file.js';
import { annotated, readSentences, treeTags } from '../../preorder/sentences.js';
import { needsOf, type RulePlan } from '../../preorder/settings.js';
import { realignWithSwaps } from '../../preorder/swap/iterate.js';
import type { Step } from '../../steps/step.js';
import type { AnnotatedFiles } from './files.js';

/** Writes `links`, by Stymne's iteration. The plan holds the swap family alone. */
export const realignStep: Step<
  { plan: RulePlan; iterations: number; memory: number },
  AnnotatedFiles & { target: string; links: string },
  void
> = {
  name: 'realigned-links',
  threaded: true,
  version: 1,
  module: import.meta.url,
  label: 'Reordering and aligning again',
  async run(
    { plan, iterations, memory },
    { source, tags, trees, target, links },
    { folder, threads, reporter },
  ): Promise<void> {
    const needs = needsOf(plan);
    async function* sentences(): AsyncGenerator<AnnotatedSentence> {
      for await (const rows of readSentences(source, { tags, trees })) {
        for (const row of rows) yield annotated({ ...row, tags: row.tags ?? (row.tree && treeTags(row.tree)) }, needs);
      }
    }
    const [{ settings }] = plan.families;
    const output = join(folder, 'links');
    await realignWithSwaps({
      sentences,
      target,
      links,
      output,
      iterations,
      settings,
      seed: plan.seed,
      threads,
      memory,
      reporter,
    });
  },
};

/** Writes `rules`, and counts them by family. */
export const rulesStep: Step<
  { plan: RulePlan; tagsAreClasses: boolean },
  AnnotatedFiles & { links: string },
  Record<string, number>
> = {
  name: 'rules',
  version: 1,
  module: import.meta.url,
  label: 'Learning reordering rules',
  async run({ plan, tagsAreClasses }, inputs, { folder, reporter }): Promise<Record<string, number>> {
    const { rules, report } = await learnRuleSet(plan, { ...inputs, reporter });
    if (rules.tags && tagsAreClasses) rules.tags.origin = 'classes';
    await writeRuleSet(join(folder, 'rules'), rules);
    return report.rules;
  },
};
