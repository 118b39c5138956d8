// Trains, tunes and scores the systems of the preordering studies:
//   node dist/bench/preordering.js --study en-ja de-en
// What is in the work folder is used again, so a second run only prints the tables.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import yargs from 'yargs';
import { readLines } from '../src/io/lines.js';
import { writeLines, writeText } from '../src/io/output.js';
import { scoreFiles } from '../src/metrics/score.js';
import { ORACLE, type Row, STUDIES, type Study } from './studies.js';
import { measure, printTable, reweave } from './timing.js';

const PARTS = ['train', 'dev', 'test'] as const;
type Part = (typeof PARTS)[number];

const POP_LIMIT = 50;

const options = await yargs(process.argv.slice(2))
  .options({
    study: { type: 'string', array: true, choices: Object.keys(STUDIES), default: Object.keys(STUDIES) },
    data: { type: 'string', default: '../shared', describe: 'Folder with data/' },
    work: { type: 'string', default: 'out/preordering', describe: 'Folder for systems and results' },
    threads: { type: 'number', default: 2 },
  })
  .strict()
  .parseAsync();

function run(...words: (string | number)[]): string {
  return measure({ words: reweave(...words) }).stdout;
}

/** Runs a command that takes `-o`, unless its output is there. */
function made(output: string, ...words: (string | number)[]): string {
  if (!existsSync(output)) run(...words, '-o', output);
  return output;
}

/** A row that sets no threshold of its own has those of Niehues and Kolss. */
function withPapersThresholds(flags: string): string {
  const settings = ['short.threshold=0.2', 'long.threshold=0.05'].filter((setting) =>
    flags.includes(setting.split('.')[0]),
  );
  return flags.includes('threshold') ? flags : [flags, ...settings].join(' --set ');
}

/** English is learnt from its training file, and the others from all that they have. `de_pud` has no STTS tags. */
function parserOf(language: string): string {
  const folder = join(options.data, 'data/treebanks');
  const files = readdirSync(folder).filter((name) => name.startsWith(language === 'en' ? 'en_ewt-ud-train' : language));
  const treebanks = files.flatMap((name) => [
    name.startsWith('de_pud') ? '--upos-treebank' : '--treebank',
    join(folder, name),
  ]);
  return made(join(options.work, `${language}.parser`), 'parse', 'train', '--lowercase', ...treebanks);
}

class StudyRun {
  constructor(
    private readonly study: Study,
    private readonly folder: string,
  ) {}

  async prepare(): Promise<void> {
    const { source, target, raw, every = 1, givenLinks, givenTags } = this.study;
    const endings = [source, target, givenLinks ? 'align' : [], givenTags ? `${source}.pos` : []].flat();
    for (const part of PARTS) {
      const step = { train: every, dev: Math.min(every, 2), test: 1 }[part];
      for (const ending of endings.filter((own) => !existsSync(this.file(part, own)))) {
        const given = join(
          options.data,
          'data',
          this.study.corpus,
          `${part}.${ending}${part === 'train' ? '.gz' : ''}`,
        );
        const normalize = ending === 'zh' ? [] : ['--normalize'];
        if (raw) made(this.file(part, ending), 'tokenize', '--lang', ending, '--lowercase', ...normalize, '-i', given);
        else
          await writeLines(
            this.file(part, ending),
            (await readLines(given)).filter((_, line) => line % step === 0),
          );
      }
      const model = [part === 'train' ? '--save-model' : '--model', join(this.folder, 'aligner')];
      const sides = ['--source', this.file(part, source), '--target', this.file(part, target)];
      made(this.file(part, 'align'), 'align', ...sides, ...model, '--threads', options.threads);
    }
  }

  async result(row: Row): Promise<Record<string, string>> {
    const system = join(this.folder, row[0].replace(/\W+/g, '-').replace(/^-/, 'plus-'));
    const output = `${system}.output`;
    if (!existsSync(output)) await writeText(output, this.translate(system, this.train(system, row)));
    const [{ score }] = await scoreFiles({ input: output, references: [this.file('test', this.study.target)] });
    const tuning = JSON.parse(readFileSync(join(system, 'tuning.json'), 'utf8'));
    console.error(`${system}: dev ${tuning.score.toFixed(2)}, test ${score.toFixed(2)}`);
    return { system: row[0], dev: tuning.score.toFixed(2), test: score.toFixed(2) };
  }

  private file(part: Part, ending: string): string {
    return join(this.folder, `${part}.${ending}`);
  }

  /** Gives the test input that fits the system. */
  private train(system: string, row: Row): string {
    const { source, target, distortionLimit } = this.study;
    const [text, links] = row === ORACLE ? this.reorderByReferences() : [source, 'align'];
    run(
      ...[
        'train',
        '--tokenized',
        '--source-lang',
        source,
        '--target-lang',
        target,
        '--links',
        this.file('train', links),
      ],
      ...['--source', this.file('train', text), '--target', this.file('train', target)],
      ...['--dev-source', this.file('dev', text), '--dev-target', this.file('dev', target)],
      ...[
        '--preset',
        'plain',
        '--distortion-limit',
        distortionLimit,
        '--pop-limit',
        POP_LIMIT,
        '--threads',
        options.threads,
      ],
      ...(row[1] === '' ? [] : [...withPapersThresholds(row[1]).split(' '), ...this.annotation()]),
      ...['--work', join(this.folder, 'work'), '-o', system],
    );
    return this.file('test', text);
  }

  private annotation(): string[] {
    const { source, givenTags } = this.study;
    const tags = `${source}.pos`;
    return givenTags
      ? ['--tags', this.file('train', tags), '--dev-tags', this.file('dev', tags)]
      : ['--parser', parserOf(source)];
  }

  private reorderByReferences(): [text: string, links: string] {
    for (const part of PARTS) {
      const given = ['-i', this.file(part, this.study.source), '--links', this.file(part, 'align')];
      const moved = ['--links-output', this.file(part, 'oracle.align')];
      made(this.file(part, 'oracle'), 'lattice', 'oracle', '--unconstrained', ...given, ...moved);
    }
    return ['oracle', 'oracle.align'];
  }

  private translate(system: string, input: string): string {
    const rules = readdirSync(system).find((name) => name.startsWith('rules-'));
    if (!rules || !this.study.givenTags) return run('translate', '-f', system, '-i', input);
    const tags = this.file('test', `${this.study.source}.pos`);
    run('preorder', 'apply', '--rules', join(system, rules), '--tags', tags, '-i', input, '-o', `${system}.plf`);
    return run('decode', '-f', system, '--inputtype', 'lattice', '-i', `${system}.plf`);
  }
}

for (const name of options.study) {
  const study = new StudyRun(STUDIES[name], join(options.work, name));
  await study.prepare();
  const rows: Record<string, string>[] = [];
  for (const row of STUDIES[name].rows) rows.push(await study.result(row));
  printTable(`${name}: BLEU`, rows);
}
