const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Stays in place after the first signal, because npm passes on a Ctrl+C that has already arrived. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener)
  return () => STOP_SIGNALS.forEach((signal) => process.off(signal, listener))
}
