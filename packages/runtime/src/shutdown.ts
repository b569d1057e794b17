/**
 * Aborts, with the cause as its reason, when the process is asked to stop: by a signal, or by the loss of the
 * parent that holds its IPC channel. Later signals are ignored, as a terminal and npm both pass on one Ctrl-C.
 */
export function shutdownSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => controller.abort(signal));
  if (process.channel) {
    process.once('disconnect', () => controller.abort('parent gone'));
    process.channel.unref();
  }
  return controller.signal;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener('abort', () => resolve(), { once: true });
  });
}
