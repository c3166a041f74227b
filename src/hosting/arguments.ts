import {
  ConfigurationError,
  declaredInputs,
  isBinding,
  type DeclaredInput,
} from '../core/index.js';
import { bindingOf, nameOf, type ArgumentOptions, type Parameter } from './parameter.js';

/** The types that a GraphQL host knows. */
export interface SchemaTypes {
  readonly id: object;
  isEnum(members: unknown): boolean;
  isInputType(type: unknown): boolean;
}

/** An argument that a `@ResolvedArg` adds to the schema. */
export interface Argument {
  readonly name: string;
  readonly type: () => object | symbol;
  /** The type that this parameter alone would declare. */
  readonly ownType: () => object | symbol;
  readonly options: Omit<ArgumentOptions, 'type' | 'as'>;
  /** Whether the name is only the convention's `id`, which one binding alone can have. */
  readonly isFallback: boolean;
}

/** The arguments of one parameter. Their names are needed at once, and their types only later. */
export function argumentsOf(
  parameter: Parameter,
  {
    label,
    arguments: siblings,
  }: { readonly label: string; readonly arguments: readonly Argument[] },
  types: SchemaTypes,
): Argument[] {
  const { from, wanted, given, options } = parameter;
  const { type: override } = options;
  const argOptions = Object.fromEntries(
    Object.entries(options).filter(([name]) => name !== 'type' && name !== 'as'),
  );
  const inputs = (): readonly DeclaredInput[] => {
    const binding = bindingOf(parameter);
    return binding ? declaredInputs(binding) : [{ name: from, kind: 'key' }];
  };
  const isEager = isBinding(given) && !wanted;
  if (!isEager && from === undefined) return [];

  return (isEager ? inputs() : [{ name: from, kind: 'key' } as const]).flatMap(
    (known: DeclaredInput, position) => {
      const name = known.name ?? nameByConvention(known, parameter);
      // A dotted path reaches into an argument that is declared elsewhere, unless `type` describes it.
      if (name === undefined || (name.includes('.') && !override)) return [];
      const isPath = name.includes('.');

      const ownType = (): object | symbol => {
        const input = inputs()[position] ?? known;
        const chosen = override?.() ?? typeOf(input, parameter, `${label}(${name})`, types);
        return Array.isArray(chosen) || isPath
          ? chosen
          : (input.lists ?? []).reduce<object | symbol>((item) => [item], chosen);
      };
      // An ID arrives as a text too, so a parameter that reads a text can share it with a key.
      const type = (): object | symbol => {
        const own = ownType();
        const isId = (other: Argument): boolean =>
          other.name === name && other.ownType() === types.id;
        return own === String && !override && siblings.some(isId) ? types.id : own;
      };
      const hasNullItems = known.lists?.at(-1) === true;
      const nullable = hasNullItems
        ? known.presence
          ? 'itemsAndList'
          : 'items'
        : (options.nullable ?? known.presence !== undefined);
      const isFallback = known.name === undefined && name === 'id';
      return [
        {
          name: name.split('.')[0]!,
          type,
          ownType,
          options: { ...argOptions, nullable },
          isFallback,
        },
      ];
    },
  );
}

/** An entity that names no input reads `id`. An optional one uses no fallback, so it reads `<name>Id`. */
function nameByConvention(input: DeclaredInput, parameter: Parameter): string | undefined {
  const binding = bindingOf(parameter);
  if (input.kind !== 'key' || input.lists || binding?.resolver === 'uid') return undefined;
  if (input.presence !== 'optional') return 'id';
  const isNamed = parameter.options.as ? binding?.type : typeof binding?.type === 'function';
  return isNamed ? `${nameOf(parameter, binding)}Id` : undefined;
}

function typeOf(
  { kind, members }: DeclaredInput,
  { reflected }: Parameter,
  label: string,
  types: SchemaTypes,
): object {
  const inputType = types.isInputType(reflected) ? reflected : undefined;
  switch (kind) {
    case 'key':
      return types.id;
    case 'text':
      return String;
    case 'enum':
      return members && types.isEnum(members) ? members : String;
    case 'any':
      return inputType ?? (reflected === Number || reflected === Boolean ? reflected : String);
    case 'object':
      if (inputType) return inputType;
      throw new ConfigurationError(
        `Cannot declare the argument ${label}: it is an object, and its @InputType is not known. ` +
          'Add { type: () => YourInput } to its @ResolvedArg.',
      );
  }
}
