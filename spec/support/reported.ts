/** Errors that went to the global hooks. A test that leaves any here fails. */
export const reported = { unhandled: [] as unknown[], undeliverable: [] as unknown[] };

export const takeUnhandled = () => reported.unhandled.splice(0);
export const takeUndeliverable = () => reported.undeliverable.splice(0);
