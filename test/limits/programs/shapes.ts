const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const table = (count: number, row: (index: number) => [string, unknown]) => Object.fromEntries(range(count).map(row));
const fields = (count: number, more: object = {}, name = "F") =>
  table(count, (index) => [`${name}${index}`, { tag: (name === "F" ? 1e6 : 2e6) + index, type: "String", ...more }]);
const counts = (count: number) => fields(count, { type: "NumInGroup" }, "NoG");
const members = (count: number, member: unknown = "optional") => table(count, (index) => [`F${index}`, member]);
const values = (count: number) => table(count, (index) => [`V${index}`, `v${index}`]);
const message = (list: object, more: object = {}) => ({ messages: { M: { type: "U", fields: list, ...more } } });
const fix = (...parts: object[]): string =>
  JSON.stringify(Object.assign({ format: 1, beginString: "FIX.4.4" }, ...parts));
const records = (list: object, more: object = {}): string =>
  JSON.stringify({ format: 1, protocol: "records", records: list, ...more });
const lines = (count: number, line: (index: number) => string): string => range(count).map(line).join("\n");
const quickFix = (list: string, definitions: string, components = ""): string =>
  `<fix major="4" minor="4"><messages><message name="M" msgtype="U">${list}</message></messages>` +
  `<components>${components}</components><fields>${definitions}</fields></fix>`;
const xmlFields = (count: number): string =>
  lines(count, (index) => `<field number="${1e6 + index}" name="F${index}" type="STRING"/>`);
const xmlMembers = (count: number): string => lines(count, (index) => `<field name="F${index}" required="N"/>`);
const orchestra = (list: string, definitions: string, more = ""): string =>
  `<repository name="x" version="FIX.4.4"><fields>${definitions}</fields>${more}<messages>` +
  `<message name="M" msgType="U"><structure>${list}</structure></message></messages></repository>`;

/** Each level is a component that holds two groups, each of which holds the level below. */
function doubling(levels: number, leaf: unknown): string {
  const level = (index: number) => ({ fields: { [`F${index + 1}`]: "required", [`C${index + 1}`]: "optional" } });
  const components = table(levels, (index) => [
    `C${index}`,
    { fields: { [`NoG${2 * index}`]: level(index), [`NoG${2 * index + 1}`]: level(index) } },
  ]);
  return fix(
    { fields: { ...fields(levels + 2), ...counts(2 * levels) } },
    { components: { ...components, [`C${levels}`]: { fields: { [`F${levels + 1}`]: leaf } } } },
    message({ F0: "optional", C0: "optional" }),
  );
}

function reuse(count: number, member: unknown): string {
  const messages = table(count, (index) => [`M${index}`, { type: `U${index}`, fields: { C: "required" } }]);
  return fix({ fields: fields(1000), components: { C: { fields: members(1000, member) } }, messages });
}

/** Dictionaries that grow in one direction, as the text of a file. */
export const shapes: Record<string, (size: number) => string> = {
  "fields in one message": (size) => fix({ fields: fields(size) }, message(members(size))),
  "header fields": (size) => fix({ fields: fields(size), header: members(size) }, message(members(size))),
  "groups in one message": (size) =>
    fix(
      { fields: { ...fields(size), ...counts(size) } },
      message(table(size, (index) => [`NoG${index}`, { fields: { [`F${index}`]: "required" } }])),
    ),
  "components in one message": (size) =>
    fix(
      {
        fields: fields(size),
        components: table(size, (index) => [`C${index}`, { fields: { [`F${index}`]: "required" } }]),
      },
      message(table(size, (index) => [`C${index}`, "optional"])),
    ),
  "required fields of an optional component": (size) =>
    fix({ fields: fields(size), components: { C: { fields: members(size, "required") } } }, message({ C: "optional" })),
  "uses of a component of 1,000 fields": (size) => reuse(size, "optional"),
  "uses of a component of 1,000 conditions": (size) => reuse(size, { required: { F0: "x" } }),
  values: (size) => fix({ fields: fields(1, { values: values(size) }) }, message(members(1))),
  "values named in a condition": (size) =>
    fix(
      { fields: fields(2, { values: values(size) }) },
      message({ F0: "optional", F1: { required: { F0: Object.keys(values(size)).slice(1) } } }),
    ),
  messages: (size) =>
    fix({
      fields: fields(1),
      messages: table(size, (index) => [`M${index}`, { type: `U${index}`, fields: members(1) }]),
    }),
  "unknown fields in conditions": (size) =>
    fix({ fields: fields(size) }, message(members(size, { required: { Missing: "x" } }))),
  "wrong items of a list": (size) => fix({ fields: fields(1), notes: range(size) }, message(members(1))),
  records: (size) =>
    records(table(size, (index) => [`R${index}`, { type: `${1e6 + index}`, fields: members(1, { length: 2 }) }])),
  "slots of a list": (size) => records({ R: { type: "R", fields: members(1, { length: 2, repeat: size }) } }),
  "levels of plain groups that double": (levels) => doubling(levels, "optional"),
  "levels of conditional groups that double": (levels) => doubling(levels, { required: { F0: "x" } }),
  "levels of components that double": (levels) => {
    const use = (index: number) => ({ component: `C${index + 1}` });
    const components = table(levels, (index) => [`C${index}`, { fields: { A: use(index), B: use(index) } }]);
    return fix(
      { fields: fields(1), components: { ...components, [`C${levels}`]: { fields: members(1) } } },
      message({ C0: "optional" }),
    );
  },
  "levels of entities that double": (levels) =>
    `<!DOCTYPE fix [<!ENTITY e0 "x">${lines(levels, (index) => `<!ENTITY e${index + 1} "&e${index};&e${index};">`)}]>` +
    quickFix(
      xmlMembers(1),
      `<field number="5000" name="F0" type="STRING"><value enum="1" description="&e${levels};"/></field>`,
    ),
  "levels of components": (levels) => {
    const components = table(levels, (index) => [`C${index}`, { fields: { [`C${index + 1}`]: "optional" } }]);
    return fix(
      { fields: fields(1), components: { ...components, [`C${levels}`]: { fields: members(1) } } },
      message({ C0: "optional" }),
    );
  },
  "levels of QuickFIX components": (levels) =>
    quickFix(
      '<component name="C0"/>',
      xmlFields(1),
      lines(levels, (index) => `<component name="C${index}"><component name="C${index + 1}"/></component>`) +
        `<component name="C${levels}">${xmlMembers(1)}</component>`,
    ),
  "levels of Orchestra components": (levels) =>
    orchestra(
      '<componentRef id="0"/>',
      '<field id="5000" name="F0" type="String"/>',
      `<components>${lines(levels, (index) => `<component id="${index}" name="C${index}"><componentRef id="${index + 1}"/></component>`)}` +
        `<component id="${levels}" name="Last"><fieldRef id="5000"/></component></components>`,
    ),
  "levels of groups": (levels) =>
    fix(
      { fields: { ...fields(levels), ...counts(levels) } },
      message(
        range(levels).reduce(
          (inner, index) => ({ [`NoG${index}`]: { fields: { [`F${index}`]: "required", ...inner } } }),
          {},
        ),
      ),
    ),
  "levels of JSON": (levels) => `{"doc":${"[".repeat(levels)}${"]".repeat(levels)}}`,
  "levels of XML": (levels) => quickFix('<group name="G">'.repeat(levels) + "</group>".repeat(levels), ""),
};
