/** A stack frame of V8, or of Firefox and Safari. The group is its `file:line:column`. */
const FRAME = /^(?:\s*at (?:.*? \()?|[^@\n]*@)(.+:\d+:\d+)\)?$/gm;
/** A file of this package, as it is shipped or through source maps. The group is the package's folder. */
const OWN_FILE = /^(.*[\\/])(?:dist[\\/](?:esm|cjs)|src[\\/]flowable|operators[\\/]effects|inspect)[\\/]/;
const OWN_FOLDER = /^(?:dist|src|operators|schedulers|compiler|inspect)[\\/]/;

/**
 * Finds the user's line in a stack that was captured inside this package. In a bundle the package's frames cannot be
 * told from the user's, so all are listed, the innermost first.
 */
export function callSite(stack = ''): string {
  const places = Array.from(stack.matchAll(FRAME), (frame) => frame[1]!).filter((place) => !place.startsWith('node:'));
  const root = OWN_FILE.exec(places[0] ?? '')?.[1];
  const outside =
    root && places.find((place) => !(place.startsWith(root) && OWN_FOLDER.test(place.slice(root.length))));
  return outside || places.join(' < ') || 'unknown location';
}
