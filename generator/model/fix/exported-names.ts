import type { Diagnostics } from "../../source/diagnostics.js";
import type { Definition } from "./field-table.js";
import { RESERVED_TYPE_NAMES, settleNames, typeName, wireSuffix } from "../../source/names.js";
import type { PlacedMessage } from "./resolve-messages.js";

/** Classes and enums share the generated index. A message keeps its name where a field has the same. */
export function nameExports(
  messages: readonly PlacedMessage[],
  enums: readonly Definition[],
  diagnostics: Diagnostics,
): void {
  const key = ({ message }: PlacedMessage): string => `${message.msgType} ${message.from} ${message.name}`;
  const classNames = settleNames(
    messages.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)),
    {
      reserved: RESERVED_TYPE_NAMES,
      claims: (name) => [name.toLowerCase(), `${name.toLowerCase()}input`],
      wanted: ({ message }) => typeName(message.name, "Message"),
      fallback: ({ message }, wanted) => `${wanted}_${wireSuffix(message.msgType)}`,
      onCollision: ({ message, at }, wanted, given) =>
        diagnostics.warning(
          at,
          "name-collision",
          `The class name ${wanted} is taken, so ${message.name} is called ${given}.`,
          'Choose a name with "renames".',
        ),
    },
  );
  for (const [{ message }, name] of classNames) message.name = name;

  const rank = ({ source }: Definition): number => (source.enumName == null ? 1 : 0);
  const reserved = new Set([
    ...RESERVED_TYPE_NAMES,
    ...[...classNames.values()].flatMap((name) => [name, `${name}Input`]),
  ]);
  const enumNames = settleNames(
    enums.toSorted((a, b) => rank(a) - rank(b) || a.field.tag - b.field.tag),
    {
      reserved,
      wanted: ({ field, source }) => source.enumName ?? typeName(field.name, "Field"),
      fallback: ({ field }, wanted) => (reserved.has(wanted) ? `${wanted}Value` : `${wanted}_${field.tag}`),
      onCollision: ({ field, at }, wanted, given) => {
        const collision = `The name ${wanted} is taken, so the values of ${field.name} (${field.tag}) are called ${given}.`;
        if (!field.standard) diagnostics.warning(at, "name-collision", collision, 'Choose a name with "enumName".');
      },
    },
  );
  for (const [{ field }, name] of enumNames) field.enumName = name;
}
