interface Host {
  navigator?: { hardwareConcurrency?: number };
  process?: { getBuiltinModule?(name: 'os'): { availableParallelism(): number } };
}

/** How many threads the host can run at once, or 4 when it does not say. Node 20 has no `navigator`. */
export function coreCount(): number {
  const { navigator, process } = globalThis as Host;
  return navigator?.hardwareConcurrency || process?.getBuiltinModule?.('os').availableParallelism() || 4;
}
