import type { FixDictionary, Layout, Member } from "../../../model/fix/fix-model.js";
import { PURE, type Part, bracketed } from "../module.js";
import { declarationsOf } from "./declarations.js";
import type { EntryNames } from "./entry-names.js";
import { RUNTIME_IMPORT, codecOf, memberImports } from "./layout-code.js";

type Headers = FixDictionary["headers"];

/** One class serves both senders; each has its own table and checks where they differ. */
export function headerFile(headers: Headers, entries: EntryNames): Part[] {
  const { client, venue } = headers;
  const isFilledIn = ({ property }: Member): boolean =>
    [client, venue].some(({ members }) =>
      members.some((member) => member.property === property && member.constant !== undefined),
    );
  const { input, properties } = declarationsOf("Header", eitherHeader(headers), entries, isFilledIn, "header");
  const layouts =
    client === venue
      ? ([["header", "", client]] as const)
      : ([
          ["clientHeader", "OfClient", client],
          ["venueHeader", "OfVenue", venue],
        ] as const);
  return [
    [RUNTIME_IMPORT, ...memberImports([client, venue], entries, "./", "./groups/", false)].join("\n"),
    input,
    {
      class: {
        name: "Header",
        isExported: true,
        docs: ["The header and trailer, without the tags that frame a message: 8, 9, 35 and 10."],
        properties,
      },
    },
    ...layouts.flatMap(([name, suffix, layout]) => {
      const codec = codecOf(layout, entries, { className: "Header", object: "header", suffix });
      const definition = bracketed(
        `export const ${name}Layout = ${PURE} fix.defineLayout({`,
        ["create: () => new Header()", ...codec.properties],
        "});",
      );
      return [...codec.parts, definition];
    }),
  ];
}

/** What a header may hold whoever sent it. */
function eitherHeader({ client, venue }: Headers): Layout {
  if (client === venue) return client;
  const byProperty = new Map<string, Member>(
    client.members.map((member) => [member.property, { ...member, required: false }]),
  );
  for (const member of venue.members) {
    const other = client.members.find(({ property }) => property === member.property);
    byProperty.set(member.property, other === undefined ? { ...member, required: false } : widened(other, member));
  }
  return { members: [...byProperty.values()], rules: [] };
}

function widened(a: Member, b: Member): Member {
  return {
    ...a,
    required: a.required && b.required,
    values: a.values && b.values && [...new Set([...a.values, ...b.values])],
    open: a.open || b.open,
    constant: a.constant === b.constant ? a.constant : undefined,
    ...(b.unchecked && { unchecked: true }),
    limits: JSON.stringify(a.limits) === JSON.stringify(b.limits) ? a.limits : {},
  };
}
