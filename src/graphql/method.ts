import { declaredInputs, type Bindable, type PlanOptions } from '../core/index.js';
import type { Argument } from './arguments.js';
import { bindingOf, nameOf, type Parameter } from './parameter.js';
import { peer } from './peer.js';

/** The `@ResolvedArg`s of one resolver method. They make one plan. */
export class Method {
  readonly parameters: Parameter[] = [];
  readonly arguments: Argument[] = [];
  /** The name of each parameter's binding, by its index. It is filled by `declaration`. */
  readonly names: string[] = [];

  constructor(
    readonly prototype: object,
    readonly key: string,
  ) {}

  get label(): string {
    return `${this.prototype.constructor.name}.${this.key}`;
  }

  /** The bindings in the order of the parameters, and the mistakes that only this host can see. */
  declaration(): { bindings: Record<string, Bindable>; faults: PlanOptions['faults'] } {
    const bindings = new Map<string, Bindable>();
    const faults = this.conflicts();
    for (const parameter of [...this.parameters].sort((a, b) => a.index - b.index)) {
      const { index, from } = parameter;
      const binding = bindingOf(parameter);
      let name = nameOf(parameter, binding);
      // An object would put a key that looks like a number first.
      if (bindings.has(name) || /^\d/.test(name)) name = `${name} (parameter ${index + 1})`;
      this.names[index] = name;
      if (binding) {
        bindings.set(name, binding);
        const fault = nullabilityFault(parameter, binding);
        if (fault) faults.push(`Cannot resolve "${name}" in ${this.label}: ${fault}`);
        continue;
      }
      const named = from === undefined ? '' : `'${from}', `;
      faults.push(
        `Cannot resolve "${name}" in ${this.label}: the parameter's class is not known. ` +
          'Decorator metadata is missing under tsx and esbuild, and says nothing of unions, interfaces and arrays. ' +
          `Write @ResolvedArg(${named}() => YourClass), or () => [YourClass] for a list.`,
      );
    }
    return { bindings: Object.fromEntries(bindings), faults };
  }

  /** type-graphql lets the last of two declarations of an argument win, without a word. */
  private conflicts(): string[] {
    const faults = new Set<string>();
    const declared = new Map<string, string>();
    for (const { name, type } of [...this.ownDeclarations(), ...this.otherDeclarations()]) {
      const first = declared.get(name) ?? type;
      declared.set(name, first);
      if (first === type) continue;
      faults.add(
        `Cannot resolve "${name}" in ${this.label}: the argument is declared both as ${first} and as ${type}. ` +
          'Make them agree, with the options "type" and "nullable" of @ResolvedArg.',
      );
    }
    const readers = this.arguments.filter(({ name }) => name === 'id');
    if (readers.length > 1 && readers.some(({ isFallback }) => isFallback)) {
      faults.add(
        `Cannot resolve "id" in ${this.label}: two parameters would read it. Name each one's argument.`,
      );
    }
    return [...faults];
  }

  private ownDeclarations(): { name: string; type: string }[] {
    return this.arguments.map(({ name, type, options }) => ({
      name,
      type: print(type(), options.nullable),
    }));
  }

  /** What `@Arg` and `@Args` declare on the same method. */
  private otherDeclarations(): { name: string; type: string }[] {
    const { params, fields } = peer().getMetadataStorage();
    return params
      .filter(
        ({ target, methodName }) =>
          target === this.prototype.constructor && methodName === this.key,
      )
      .flatMap(
        (param): Pick<(typeof fields)[number], 'schemaName' | 'getType' | 'typeOptions'>[] => {
          if (param.kind === 'arg') return [{ ...param, schemaName: param.name }];
          if (param.kind !== 'args') return [];
          const type = param.getType();
          return fields.filter(
            ({ target }) => target === type || Object.prototype.isPrototypeOf.call(target, type),
          );
        },
      )
      .map(({ schemaName, getType, typeOptions }) => {
        const item = getType();
        const type = Array.from({ length: typeOptions.arrayDepth ?? 0 }).reduce(
          (inner) => [inner],
          item,
        );
        return { name: schemaName, type: print(type, typeOptions.nullable) };
      });
  }
}

/** An argument's nullability is fixed when the decorator runs, and the binding has to agree with it. */
function nullabilityFault(
  { wanted, options: { nullable } }: Parameter,
  binding: Bindable,
): string | undefined {
  const [input] = declaredInputs(binding);
  if (wanted && input?.presence && !nullable) {
    return 'its function gives an optional binding, and the argument is required. Add { nullable: true }.';
  }
  const allowsNullItems = nullable === 'items' || nullable === 'itemsAndList';
  if (!allowsNullItems || input?.lists?.at(-1) !== false) return undefined;
  return 'its argument takes null items, and its list does not. Write list(optional(…)).';
}

function print(type: unknown, nullable: unknown): string {
  const nameOfType = (one: unknown): string =>
    Array.isArray(one)
      ? `[${nameOfType(one[0])}]`
      : one === Number
        ? 'Float'
        : String(Object(one).name ?? 'an enum');
  return nameOfType(type) + (nullable === true || nullable === 'itemsAndList' ? '' : '!');
}
