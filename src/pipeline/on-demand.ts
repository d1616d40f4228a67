/** The pipeline code is loaded at the first call, so that a run without a pipeline starts sooner. */
function lazy<Args extends unknown[], T>(
  load: () => Promise<(...args: Args) => T>,
): (...args: Args) => Promise<Awaited<T>> {
  return async (...args): Promise<Awaited<T>> => await (await load())(...args);
}

export const allowSource = lazy(async () => (await import('./scenario.js')).allowSource);
export const checkPipeline = lazy(async () => (await import('./scenario.js')).checkPipeline);
export const mockPipeline = lazy(async () => (await import('./scenario.js')).mockPipeline);
export const openPipeline = lazy(async () => (await import('./scenario.js')).openPipeline);
export const runPipeline = lazy(async () => (await import('./scenario.js')).runPipeline);
export const tableAt = lazy(async () => (await import('./scenario.js')).tableAt);
