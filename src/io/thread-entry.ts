import { Piscina } from 'piscina';
import { portableError } from './threads.js';

type Functions = Record<string, (task: unknown, shared: unknown) => unknown>;

const { module, shared } = Piscina.workerData as { module: string; shared: unknown };
const functions: Functions = await import(module);

export default async function runTask({ name, task }: { name: string; task: unknown }): Promise<unknown> {
  try {
    return await functions[name](task, shared);
  } catch (error) {
    throw portableError(error);
  }
}
