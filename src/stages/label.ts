/**
 * The name of a source or an operator, with the stack of the call that made it while such stacks are recorded. It is
 * empty for a stage that only serves another operator.
 */
export type Label = string | { readonly name: string; readonly origin: Error };

export function nameOf(label: Label): string {
  return typeof label === 'string' ? label : label.name;
}
