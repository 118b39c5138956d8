import { wholeNumber } from '../../models/checks.js';
import { quote, UsageError } from '../../models/errors.js';
import { parseDecimal } from '../../models/tokens.js';
import { languageCode } from '../text/languages.js';
import type { Annotation, FamilyContext, Setting, Settings, SettingValue } from './family.js';
import { type AnyFamily, FAMILIES } from './registry.js';

/** Values by `family.name`, such as `{ 'long.threshold': 0.1 }`. A number or a truth value may be given as text. */
export type PreorderSettings = Readonly<Record<string, SettingValue>>;

/** What is to be learnt: plain data, checked and with all defaults filled in. */
export interface RulePlan extends Omit<FamilyContext, 'settings'> {
  families: { name: string; settings: Settings }[];
}

export interface PlanOptions {
  /** Any of `short`, `long`, `tree`, `mlt`, `dependency`, `clause` and `swap`. */
  families: readonly string[];
  settings?: PreorderSettings;
  sourceLanguage?: string;
  targetLanguage?: string;
  seed?: number;
}

export function familyNamed(name: string): AnyFamily {
  const family = FAMILIES.find((each) => each.name === name);
  if (family) return family;
  throw new UsageError(
    `there is no rule family ${quote(name)}; there are ${FAMILIES.map((each) => each.name).join(', ')}`,
  );
}

function settingsOf(family: AnyFamily): Map<string, Setting> {
  return new Map(Object.entries(family.settings));
}

export function defaultSettings(family: AnyFamily): Settings {
  return Object.fromEntries([...settingsOf(family)].map(([name, setting]) => [name, setting.default]));
}

export function checkSetting(family: AnyFamily, name: string, given: SettingValue): SettingValue {
  const settings = settingsOf(family);
  const setting = settings.get(name);
  if (!setting)
    throw new UsageError(
      `${family.name} has no setting ${quote(name)}; it has ${[...settings.keys()].join(', ') || 'none'}`,
    );
  const { least = -Infinity, most = Infinity, whole, choices } = setting;
  const text = String(given);
  const refusal = (wanted: string): UsageError =>
    new UsageError(`${family.name}.${name} takes ${wanted}, not ${quote(text)}`);
  if (typeof setting.default === 'boolean') {
    if (text !== 'true' && text !== 'false') throw refusal('true or false');
    return text === 'true';
  }
  if (typeof setting.default === 'string') {
    if (choices && !choices.includes(text)) throw refusal(`one of ${choices.join(', ')}`);
    if (/\s/.test(text)) throw refusal('text without spaces');
    return text;
  }
  const value = parseDecimal(text);
  if (Number.isFinite(value) && value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  const bounds = `${least > -Infinity ? ` from ${least}` : ''}${most < Infinity ? ` up to ${most}` : ''}`;
  throw refusal(`a ${whole ? 'whole ' : ''}number${bounds}`);
}

/** The plan with other values. Once rules are `learnt`, a setting that only learning reads is refused. */
export function withSettings<Plan extends RulePlan>(
  plan: Plan,
  changes: PreorderSettings = {},
  learnt: boolean = false,
): Plan {
  const families = plan.families.map((each) => ({ ...each, settings: { ...each.settings } }));
  for (const [key, value] of Object.entries(changes)) {
    const [, familyName, name] = /^([^.]*)\.(.*)$/.exec(key) ?? [];
    const chosen = families.find((each) => each.name === familyName);
    if (!chosen) {
      const names = families.map((each) => each.name).join(', ');
      throw new UsageError(`the setting ${quote(key)} belongs to no family in use (${names}); write it as family.name`);
    }
    const family = familyNamed(chosen.name);
    const checked = checkSetting(family, name, value);
    if (learnt && family.settings[name].learning && checked !== chosen.settings[name]) {
      throw new UsageError(`${key} is fixed when rules are learnt; learn them again`);
    }
    chosen.settings[name] = checked;
  }
  return { ...plan, families };
}

export function contextOf({ sourceLang, targetLang, seed }: RulePlan, settings: Settings): FamilyContext {
  return { sourceLang, targetLang, seed, settings };
}

export function needsOf(plan: RulePlan): Set<Annotation> {
  return new Set(plan.families.flatMap(({ name, settings }) => familyNamed(name).needs(contextOf(plan, settings))));
}

export function needsTrees(needs: ReadonlySet<Annotation>): boolean {
  return [...needs].some((need) => need !== 'tags');
}

export function planRules({ families, settings, sourceLanguage, targetLanguage, seed = 1 }: PlanOptions): RulePlan {
  const chosen = families.map(familyNamed);
  if (chosen.length === 0) throw new UsageError('name at least one rule family, such as short');
  const plain: RulePlan = {
    sourceLang: sourceLanguage && languageCode(sourceLanguage),
    targetLang: targetLanguage && languageCode(targetLanguage),
    seed: wholeNumber('--seed', seed, 0, 2 ** 32 - 1),
    families: FAMILIES.filter((family) => chosen.includes(family)).map((family) => ({
      name: family.name,
      settings: defaultSettings(family),
    })),
  };
  const plan = withSettings(plain, settings);
  needsOf(plan);
  return plan;
}

/** A line for each setting of each family: its name, its default and what it does. */
export function describeSettings(): string[] {
  return FAMILIES.flatMap((family) =>
    [...settingsOf(family)].map(([name, setting]) => {
      const choices = setting.choices ? ` (${setting.choices.join(', ')})` : '';
      return `${`${family.name}.${name}=${setting.default}`.padEnd(32)} ${setting.describe}${choices}`;
    }),
  );
}
