import { setTimeout as sleep } from 'node:timers/promises';
import type { Reporter } from '../io/reporter.js';
import { startThreads, type ThreadPool } from '../io/threads.js';
import type { HealthReply } from './protocol.js';
import { Refusal } from './refusal.js';
import type { Order } from './request.js';
import type { Outcome, ServeJob } from './worker.js';

/** Work whose client has left may go on for this long, since most of it ends sooner than a new thread starts. */
const ABANDONED_MS = 1000;
const RETRY_MS = 1000;
const YOUNG_MEGABYTES = 16;

export interface PoolSettings {
  threads: number;
  queue: number;
  timeoutSeconds: number;
  reporter: Reporter;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Gives each request a thread to itself, in the order of arrival. A search cannot be interrupted, so work is stopped by
 * ending its thread. Each thread is thus a pool of its own, and a new one gets requests only once it is ready.
 */
export class RequestPool {
  private readonly idle: ThreadPool[] = [];
  /** Each takes the next free thread. A set keeps their order, and lets one leave from the middle. */
  private readonly waiting: Set<(thread: ThreadPool) => void> = new Set();
  /** Requests and replacements under way. */
  private readonly unfinished: Set<Promise<unknown>> = new Set();
  private running: number = 0;
  private replaced: number = 0;
  /** Threads whose replacement has failed so far. */
  private lost: number = 0;
  private closing: boolean = false;

  constructor(
    private readonly job: ServeJob,
    private readonly settings: PoolSettings,
  ) {}

  async start(): Promise<void> {
    const starts = await Promise.allSettled(Array.from({ length: this.settings.threads }, () => this.newThread()));
    for (const start of starts) if (start.status === 'fulfilled') this.idle.push(start.value);
    for (const start of starts) if (start.status === 'rejected') throw start.reason;
  }

  get health(): Omit<HealthReply, 'memoryBytes'> {
    const { running, replaced, lost } = this;
    const threads = this.settings.threads - lost;
    return { status: threads > 0 ? 'ok' : 'failing', threads, running, waiting: this.waiting.size, replaced };
  }

  checkRoom(): void {
    if (this.closing)
      throw new Refusal('closing', 'the server is shutting down; send the request again once it is back');
    if (this.idle.length === 0 && this.waiting.size >= this.settings.queue)
      throw new Refusal('overloaded', 'the queue is full; try again shortly, or raise --threads or --queue');
  }

  /** `left` tells that the client has gone. */
  run(name: 'translate' | 'inspect', order: Order, left: AbortSignal): Promise<Outcome> {
    this.checkRoom();
    return this.track(this.freeThread(left).then((thread) => this.work(thread, name, order, left)));
  }

  /** Finishes what was accepted, and ends the threads. */
  async close(): Promise<void> {
    this.closing = true;
    while (this.unfinished.size > 0) await Promise.allSettled(this.unfinished);
    await Promise.all(this.idle.splice(0).map((thread) => thread.close()));
  }

  private track<T>(promise: Promise<T>): Promise<T> {
    const forget = (): boolean => this.unfinished.delete(promise);
    this.unfinished.add(promise);
    promise.then(forget, forget);
    return promise;
  }

  private async newThread(): Promise<ThreadPool> {
    const worker = new URL('./worker.js', import.meta.url);
    const thread = await startThreads(worker, 1, this.job, { youngMegabytes: YOUNG_MEGABYTES });
    try {
      await thread.run('prepare', undefined);
      return thread;
    } catch (error) {
      await thread.close();
      throw error;
    }
  }

  private freeThread(left: AbortSignal): Promise<ThreadPool> {
    const free = this.idle.pop();
    if (free) return Promise.resolve(free);
    const { timeoutSeconds } = this.settings;
    return new Promise((resolve, reject) => {
      const leaveQueue = (): void => {
        this.waiting.delete(take);
        clearTimeout(timer);
        left.removeEventListener('abort', giveUp);
      };
      const take = (thread: ThreadPool): void => {
        leaveQueue();
        resolve(thread);
      };
      const giveUp = (): void => {
        leaveQueue();
        reject(new Refusal('overloaded', `no thread came free in ${timeoutSeconds} s; try again, or raise --threads`));
      };
      const timer = setTimeout(giveUp, 1000 * timeoutSeconds);
      left.addEventListener('abort', giveUp);
      this.waiting.add(take);
    });
  }

  private release(thread: ThreadPool): void {
    const [take] = this.waiting;
    if (take) take(thread);
    else this.idle.push(thread);
  }

  private async work(thread: ThreadPool, name: string, order: Order, left: AbortSignal): Promise<Outcome> {
    const { timeoutSeconds, reporter } = this.settings;
    const timers: NodeJS.Timeout[] = [];
    let stopAfter: (milliseconds: number) => void;
    const stopped = new Promise<never>((_, reject) => {
      const cure = 'send less in one request, narrow the search, or raise --timeout';
      const stop = (): void =>
        reject(new Refusal('timeout', `the work was stopped after ${timeoutSeconds} s; ${cure}`));
      stopAfter = (milliseconds: number): void => void timers.push(setTimeout(stop, milliseconds));
      stopAfter(1000 * timeoutSeconds);
    });
    const abandon = (): void => stopAfter(ABANDONED_MS);
    left.addEventListener('abort', abandon);
    this.running++;
    try {
      const outcome = await Promise.race([thread.run<Outcome>(name, order), stopped]);
      this.release(thread);
      return outcome;
    } catch (error) {
      this.track(this.replace(thread));
      if (error instanceof Refusal) throw error;
      reporter.notice(`a thread failed, and is replaced: ${messageOf(error)}`);
      throw new Refusal(
        'internal',
        "the request's thread failed; try again, and see the server's log if it fails again",
      );
    } finally {
      this.running--;
      left.removeEventListener('abort', abandon);
      for (const timer of timers) clearTimeout(timer);
    }
  }

  /** A thread reads the system's rules and text models anew, so it fails to start for as long as they are missing. */
  private async replace(old: ThreadPool): Promise<void> {
    await old.close();
    for (let failed = false; !this.closing || this.waiting.size > 0; failed = true) {
      try {
        this.release(await this.newThread());
        this.replaced++;
        if (failed) this.lost--;
        return;
      } catch (error) {
        if (!failed) {
          this.lost++;
          this.settings.reporter.notice(`a new thread cannot start, and is tried every second: ${messageOf(error)}`);
        }
        await sleep(RETRY_MS);
      }
    }
  }
}
