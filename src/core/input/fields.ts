/** The input as the bindings read it. Callbacks still get it as the client sent it. */
export function fieldsOf(input: unknown): unknown {
  return input;
}
