import { readFileSync } from 'node:fs';
import { compiled } from './threads.js';

let kernels: WebAssembly.Module | undefined;

/** The compiled kernels of the context model and the aligner. Each thread reads them once, when it first needs them. */
export function loadKernels(): WebAssembly.Module {
  kernels ??= new WebAssembly.Module(
    readFileSync(new URL(compiled(new URL('../../kernels/kernels.wasm', import.meta.url)))),
  );
  return kernels;
}
