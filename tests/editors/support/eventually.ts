import { setTimeout as sleep } from "node:timers/promises";

/** Long, because it only passes when a test fails or the machine is very busy. */
export const PATIENCE = Number(process.env.RDF_LSP_PATIENCE_MS ?? 60_000);

/** Repeats `attempt` until it does not throw. Editors answer in their own time, so no test relies on a pause. */
export async function eventually<Result>(attempt: () => Result | Promise<Result>, patience = PATIENCE): Promise<Result> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

/** Does `action` until `check` holds: a request made before the server is ready gets an early answer, or none. */
export async function repeatUntil(action: () => unknown, check: () => unknown): Promise<void> {
  let patience = 500;
  await eventually(async () => {
    await action();
    await eventually(check, (patience *= 2));
  });
}
