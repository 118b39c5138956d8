import { UsageError } from '../../models/errors.js';
import { checkInputFormat, formatOf, noticeIdleFormat } from '../input/format.js';
import { InputParser, readInputs } from '../input/read.js';
import { reporterOf } from '../io/reporter.js';
import { checkOptions } from '../options/check.js';
import { filesRead } from '../options/files.js';
import { changeSystem } from '../system/changes.js';
import { writeCompactSystem } from '../system/compact.js';
import { withSystemFolder } from '../system/folder.js';
import { writeStoredSystem } from '../system/store.js';
import { System } from '../system/system.js';
import { readMosesIni } from './ini.js';
import { InputFilter } from './input-filter.js';
import { isFolder, loadSystem } from './load.js';
import { COMPILE_OPTIONS, type CompileOptions } from './options.js';
import { loadTextModels } from './text-models.js';

async function packTextModels(options: CompileOptions, memory: number): Promise<System> {
  const config = await readMosesIni(options.config, options);
  const ownFormat = formatOf(config.parameters);
  if (Object.keys(config.parameters).some((key) => key !== 'search' && !(key in ownFormat))) {
    reporterOf(options).notice(
      `${options.config}: a system stores no settings of output or threads; give those as flags`,
    );
  }
  let filter: InputFilter | undefined;
  const format = { ...ownFormat, ...formatOf(options) };
  for (const input of options.filter ?? []) {
    filter ??= new InputFilter();
    const parser = new InputParser({ ...format, input }, config);
    for await (const batch of readInputs({ ...options, ...format, input }))
      for (const text of batch) filter.add(parser.parse(text));
  }
  return new System(
    await loadTextModels(config, { ...options, memory, filter, tableMemory: 0, scratchParent: options.output }),
  );
}

/** Packs text models into a system that opens at once. */
export async function compileSystem(options: CompileOptions): Promise<void> {
  const { config, output, memory } = checkOptions(COMPILE_OPTIONS, options);
  const stored = isFolder(config);
  if (stored && options.filter?.length) throw new UsageError('--filter works on text models; give the moses.ini');
  await withSystemFolder(output, { ...options, reads: filesRead(COMPILE_OPTIONS, options) }, async (claim) => {
    const system = stored ? await loadSystem(config, options) : await packTextModels(options, memory);
    try {
      const changed = changeSystem(system, options);
      // Settings that cannot work together are refused now, not when the system is used.
      changed.decoder();
      checkInputFormat(changed.data.defaults);
      noticeIdleFormat(changed.data.defaults, reporterOf(options));
      await claim();
      if (options.compact) await writeCompactSystem(changed.data, output, reporterOf(options));
      else await writeStoredSystem(changed.data, output);
    } finally {
      system.close();
    }
  });
}
